// Specs of codes that no family names.
#pragma once

#include <optional>
#include <string>

// A systematic code whose parity bits are random sums, the same on every run.
std::string random_spec(size_t n, size_t k);

// The code of an alist file of checks in the folder that POLARSSD_TEST_DATA names, if that is set.
std::optional<std::string> outside_spec(const std::string &name);
