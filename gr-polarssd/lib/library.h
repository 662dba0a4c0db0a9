// SPDX-License-Identifier: GPL-3.0-or-later
// The C library in C++ terms: owning handles, and exceptions for statuses.
#pragma once

#include <polarssd.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace gr::polarssd {

inline void check(polarssd_status status) {
    if (status == POLARSSD_ERROR_INTERNAL)
        throw std::runtime_error(polarssd_last_error());
    if (status != POLARSSD_OK)
        throw std::invalid_argument(polarssd_last_error());
}

/// Refuses a negative value, which the library would see, and report, as a huge one.
template <typename Signed> auto not_negative(const char *name, Signed value) {
    if (value < 0)
        throw std::invalid_argument(std::string(name) + " is " + std::to_string(value) +
                                    ", but cannot be negative");
    return static_cast<std::make_unsigned_t<Signed>>(value);
}

/// Refuses text that the library would read only in part.
inline const char *c_text(const char *name, const std::string &text) {
    if (text.find('\0') != std::string::npos)
        throw std::invalid_argument(std::string(name) + " holds a NUL character");
    return text.c_str();
}

/// A code. Copies share it.
class code {
public:
    explicit code(const std::string &spec) : code(parse(spec)) {}

    code with_rnti(int rnti) const {
        polarssd_code *made = nullptr;
        check(polarssd_code_with_rnti(get(), not_negative("rnti", rnti), &made));
        return code(made);
    }

    /// Empty for the families that have no RNTI.
    std::optional<int> rnti() const { return d_rnti; }
    size_t length() const { return polarssd_code_length(get()); }
    size_t message_length() const { return polarssd_code_message_length(get()); }
    const polarssd_code *get() const { return d_handle.get(); }

private:
    explicit code(polarssd_code *made) : d_handle(made, polarssd_code_destroy) {
        if (uint32_t rnti = 0; polarssd_code_rnti(made, &rnti) == POLARSSD_OK)
            d_rnti = rnti;
    }

    static polarssd_code *parse(const std::string &spec) {
        polarssd_code *made = nullptr;
        check(polarssd_code_parse(c_text("the spec", spec), &made));
        return made;
    }

    std::shared_ptr<const polarssd_code> d_handle;
    std::optional<int> d_rnti;
};

} // namespace gr::polarssd
