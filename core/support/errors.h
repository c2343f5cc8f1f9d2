#pragma once

#include <stdexcept>

namespace ppkrige {

/// Input that cannot give a right answer. The text names the cause and the cure, and is meant for the user.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown at the next checkpoint once Feedback::cancelled() is true.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("Cancelled.") {}
};

} // namespace ppkrige
