#include "matrices.h"

#include <cstdlib>
#include <fstream>
#include <random>
#include <stdexcept>
#include <vector>

namespace {

using Rows = std::vector<std::vector<bool>>;

std::string linear_spec(size_t n, size_t k, const std::string &option, const Rows &rows) {
    std::string spec = "linear:" + std::to_string(n) + ":" + std::to_string(k) + "," + option;
    char separator = '=';
    for (const auto &row : rows) {
        spec += separator;
        separator = '/';
        for (size_t first = 0; first < n; first += 4) {
            int digit = 0;
            for (size_t at = first; at < first + 4; ++at)
                digit = 2 * digit + (at < n && row[at]);
            spec += "0123456789ABCDEF"[digit];
        }
    }
    return spec;
}

} // namespace

std::string random_spec(size_t n, size_t k) {
    std::mt19937_64 source(1);
    Rows rows(k, std::vector<bool>(n));
    for (size_t row = 0; row < k; ++row) {
        rows[row][row] = true;
        for (size_t at = k; at < n; ++at)
            rows[row][at] = source() & 1;
    }
    return linear_spec(n, k, "generator", rows);
}

std::optional<std::string> outside_spec(const std::string &name) {
    const char *folder = std::getenv("POLARSSD_TEST_DATA");
    if (!folder)
        return std::nullopt;
    const std::string path = folder + ("/" + name);
    std::ifstream file(path);
    const auto next = [&] {
        size_t number = 0;
        if (!(file >> number) || number == 0 || number > 256)
            throw std::runtime_error("cannot read " + path + " as an alist without padding");
        return number;
    };
    // The sizes, the two largest degrees and all degrees come before the checks of each position.
    const size_t n = next(), checks = next();
    std::vector<size_t> degrees(2 + n + checks);
    for (auto &degree : degrees)
        degree = next();
    Rows rows(checks, std::vector<bool>(n));
    for (size_t at = 0; at < n; ++at)
        for (size_t entry = 0; entry < degrees[2 + at]; ++entry)
            rows.at(next() - 1)[at] = true;
    return linear_spec(n, n - checks, "checks", rows);
}
