// Eigen's fixed-size matrices on the inputs in a folder. Prints operation, n and seconds, and writes each result.
#include <Eigen/Dense>
#include <unsupported/Eigen/MatrixFunctions>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

static std::string folder;
constexpr int batch = 8;

template <int Rows, int Columns>
using ByRows = Eigen::Matrix<double, Rows, Columns, Columns == 1 ? Eigen::ColMajor : Eigen::RowMajor>;

template <int Rows, int Columns>
std::vector<Eigen::Matrix<double, Rows, Columns>> load(const std::string& name) {
    ByRows<Rows, Columns> value;
    std::ifstream(folder + "/" + name + "-" + std::to_string(Rows), std::ios::binary).read(reinterpret_cast<char*>(value.data()), sizeof value);
    return std::vector<Eigen::Matrix<double, Rows, Columns>>(batch, value);
}

// The best of sixty spells of 10 ms, as on the .NET side.
template <class Result, class Operation>
void measure(const std::string& name, Operation operation) {
    std::vector<Result> results(batch);
    double best = 1e9;
    for (int spell = 0; spell < 60; spell++) {
        auto start = std::chrono::steady_clock::now();
        double elapsed = 0;
        long count = 0;
        for (; elapsed < 0.01; elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()) {
            for (int repeat = 0; repeat < 500; repeat++, count += batch) {
                for (int i = 0; i < batch; i++) operation(results[i], i);
                asm volatile("" : : "r"(results.data()) : "memory");
            }
        }
        best = std::min(best, elapsed / count);
    }
    constexpr int n = Result::RowsAtCompileTime;
    ByRows<n, Result::ColsAtCompileTime> value = results[0];
    std::ofstream(folder + "/Eigen-" + name + "-" + std::to_string(n), std::ios::binary).write(reinterpret_cast<char*>(value.data()), sizeof value);
    std::printf("%s\t%d\t%g\n", name.c_str(), n, best);
}

template <int N>
void run() {
    using Matrix = Eigen::Matrix<double, N, N>;
    using Vector = Eigen::Matrix<double, N, 1>;
    auto a = load<N, N>("a"), q = load<N, N>("q");
    auto x = load<N, 1>("x");
    measure<Matrix>("product", [&](Matrix& result, int i) { result.noalias() = a[i] * q[i]; });
    measure<Vector>("apply", [&](Vector& result, int i) { result.noalias() = a[i] * x[i]; });
    measure<Vector>("solve", [&](Vector& result, int i) { result = a[i].partialPivLu().solve(x[i]); });
    measure<Matrix>("inverse", [&](Matrix& result, int i) { result = a[i].inverse(); });
    measure<Matrix>("exp", [&](Matrix& result, int i) { result = a[i].exp(); });
}

int main(int, char** arguments) {
    folder = arguments[1];
    run<2>(); run<3>(); run<4>(); run<6>(); run<8>(); run<12>();
}
