// Fifty closed-loop steps of each predictive controller, by quadprog with its Hessian factored beforehand.
// Only the call is timed, with the copies that it needs. Usage: quadprog FOLDER STATES...
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

extern "C" void qpgen2_(double* D, double* d, int* fddmat, int* n, double* sol, double* lagr, double* value, double* A, double* b, int* fdamat,
                        int* q, int* meq, int* iact, int* nact, int* iter, double* work, int* ierr);

using Numbers = std::vector<double>;
using Clock = std::chrono::steady_clock;
constexpr int steps = 50;

Numbers load(const std::string& path) {
    Numbers numbers(std::filesystem::file_size(path) / sizeof(double));
    std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(numbers.data()), numbers.size() * sizeof(double));
    return numbers;
}

// start + matrix * the first entries of a vector, for a matrix by rows.
Numbers affine(Numbers start, const Numbers& matrix, const Numbers& vector) {
    size_t columns = matrix.size() / start.size();
    for (size_t i = 0; i < start.size(); i++) start[i] = std::inner_product(vector.begin(), vector.begin() + columns, &matrix[i * columns], start[i]);
    return start;
}

void measure(const std::string& folder, const std::string& states) {
    auto part = [&](const char* name) { return load(folder + "/mpc-" + name + "-" + states); };
    Numbers A = part("A"), B = part("B"), D = part("D"), F = part("F"), G = part("G"), H = part("H"), b = part("b"), start = part("x0");
    int n = F.size() / start.size(), m = B.size() / start.size(), q = b.size(), r = std::min(n, q), equations = 0, active, iterations[2];
    Numbers factor = D, linear(n), solution(n), multipliers(q), work(2 * n + r * (r + 5) / 2 + 2 * q + 1), least(steps, 1e9), inputs;
    std::vector<int> rows(q);
    for (auto begun = Clock::now(); Clock::now() - begun < std::chrono::seconds(2);) {
        Numbers x = start;
        inputs.clear();
        for (int k = 0; k < steps; k++) {
            Numbers d = affine(Numbers(n), F, x), bounds = affine(b, H, x);
            auto before = Clock::now();
            factor = D;
            linear = d;
            double value;
            int fault = 1;
            qpgen2_(factor.data(), linear.data(), &n, &n, solution.data(), multipliers.data(), &value, G.data(), bounds.data(), &n, &q, &equations,
                    rows.data(), &active, iterations, work.data(), &fault);
            least[k] = std::min(least[k], std::chrono::duration<double>(Clock::now() - before).count());
            if (fault != 0) std::exit(1);
            inputs.insert(inputs.end(), solution.begin(), solution.begin() + m);
            x = affine(affine(Numbers(x.size()), A, x), B, solution);
        }
    }
    for (std::string name : {"mpc", "mpc-slowest"}) {
        std::ofstream(folder + "/quadprog-" + name + "-" + states, std::ios::binary).write(reinterpret_cast<char*>(inputs.data()), inputs.size() * sizeof(double));
        double seconds = name == "mpc" ? std::accumulate(least.begin(), least.end(), 0.0) / steps : *std::max_element(least.begin(), least.end());
        std::printf("%s\t%s\t%g\n", name.c_str(), states.c_str(), seconds);
    }
}

int main(int count, char** arguments) {
    for (int k = 2; k < count; k++) measure(arguments[1], arguments[k]);
}
