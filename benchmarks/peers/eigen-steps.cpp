// The whole steps of Steps.cs on Eigen's fixed-size matrices. Prints operation, n and seconds, and writes each result.
#include <Eigen/Dense>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

static std::string folder;
constexpr int repeats = 500;

template <int Rows, int Columns>
using Matrix = Eigen::Matrix<double, Rows, Columns>;

template <int Rows, int Columns>
using ByRows = Eigen::Matrix<double, Rows, Columns, Columns == 1 ? Eigen::ColMajor : Eigen::RowMajor>;

template <int Rows, int Columns>
Matrix<Rows, Columns> load(const std::string& name, int n) {
    ByRows<Rows, Columns> value;
    std::ifstream(folder + "/step-" + name + "-" + std::to_string(n), std::ios::binary).read(reinterpret_cast<char*>(value.data()), sizeof value);
    return value;
}

// The best of sixty spells of 10 ms, as on the .NET side.
template <class Run>
void measure(const std::string& name, int n, Run run, int steps = repeats) {
    auto result = run();
    double best = 1e9;
    for (int spell = 0; spell < 60; spell++) {
        auto start = std::chrono::steady_clock::now();
        double elapsed = 0;
        long count = 0;
        for (; (elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()) < 0.01; count += steps) {
            result = run();
            asm volatile("" : : "r"(result.data()) : "memory");
        }
        best = std::min(best, elapsed / count);
    }
    ByRows<decltype(result)::RowsAtCompileTime, decltype(result)::ColsAtCompileTime> value = result;
    std::ofstream(folder + "/Eigen-" + name + "-" + std::to_string(n), std::ios::binary).write(reinterpret_cast<char*>(value.data()), sizeof value);
    std::printf("%s\t%d\t%g\n", name.c_str(), n, best);
}

template <int N, int M>
struct Model {
    Matrix<N, N> a = load<N, N>("a", N), q = load<N, N>("q", N);
    Matrix<M, N> c = load<M, N>("c", N);
    Matrix<M, M> r = load<M, M>("r", N);
    Matrix<M, 1> y = load<M, 1>("y", N);
    Matrix<N, 1> start = load<N, 1>("x", N);

    [[gnu::noinline]] void kalman(Matrix<N, 1>& x, Matrix<N, N>& p) const {
        x = a * x;
        p = a * p * a.transpose() + q;
        Matrix<N, M> pc = p * c.transpose(), k = pc * (c * pc + r).inverse();
        x += k * (y - c * x);
        p.noalias() -= k * pc.transpose();
    }

    [[gnu::noinline]] void joseph(Matrix<N, 1>& x, Matrix<N, N>& p) const {
        x = a * x;
        Matrix<N, M> k = p * c.transpose() * (c * p * c.transpose() + r).inverse();
        Matrix<N, N> rest = Matrix<N, N>::Identity() - k * c;
        x += k * (y - c * x);
        p = rest * p * rest.transpose() + k * r * k.transpose() + q;
    }

    [[gnu::noinline]] void runge_kutta(Matrix<N, 1>& x, Matrix<N, N>&) const {
        constexpr double h = 0.01;
        Matrix<N, 1> k1 = a * x, k2 = a * (x + h / 2 * k1), k3 = a * (x + h / 2 * k2), k4 = a * (x + h * k3);
        x += h / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }

    template <auto Step>
    void time(const std::string& name) const {
        measure(name, N, [this] {
            Matrix<N, 1> x = start;
            Matrix<N, N> p = q;
            for (int k = 0; k < repeats; k++) (this->*Step)(x, p);
            return x;
        });
    }

    void run() const {
        time<&Model::kalman>("kalman");
        if (N > 9) return;
        time<&Model::joseph>("joseph");
        time<&Model::runge_kutta>("runge-kutta");
    }
};

// Plain doubling for the discrete Riccati equation, with no check of its arguments or its result.
[[gnu::noinline]] Matrix<5, 5> doubling(Matrix<5, 5> a, const Matrix<5, 2>& b, Matrix<5, 5> h, const Matrix<2, 2>& r) {
    Matrix<5, 5> g = b * r.llt().solve(b.transpose()), change;
    do {
        auto w = (Matrix<5, 5>::Identity() + g * h).partialPivLu();
        Matrix<5, 5> wa = w.solve(a), wg = w.solve(g);
        change = a.transpose() * h * wa;
        h += change;
        g += a * wg * a.transpose();
        a = a * wa;
    } while (change.norm() > 1e-14 * h.norm());
    return h;
}

template <int N>
void unaligned_product() {
    std::vector<Matrix<N, N>> left(10, load<N, N>("a", N)), right(10, load<N, N>("q", N)), results(10);
    measure("unaligned-product", N, [&] {
        for (int k = 0; k < repeats; k += 10) {
            for (int i = 0; i < 10; i++) results[i].noalias() = left[i] * right[i];
            asm volatile("" : : "r"(results.data()) : "memory");
        }
        return results[0];
    });
}

template <int N>
void cholesky() {
    Matrix<N, N> q = load<N, N>("q", N), lower;
    measure("inline-cholesky", N, [&] {
        for (int k = 0; k < repeats; k++) {
            lower = q.llt().matrixL();
            asm volatile("" : : "r"(q.data()), "r"(lower.data()) : "memory");
        }
        return lower;
    });
}

int main(int, char** arguments) {
    folder = arguments[1];
    Model<2, 1>().run(); Model<4, 2>().run(); Model<6, 3>().run(); Model<9, 3>().run(); Model<12, 6>().run(); Model<15, 6>().run();
    unaligned_product<2>(); unaligned_product<6>();
    cholesky<2>(); cholesky<4>(); cholesky<6>(); cholesky<12>();
    Model<5, 2> plant;
    measure("inline-dare", 5, [&] { return doubling(plant.a, plant.c.transpose(), plant.q, plant.r); }, 1);
}
