#pragma once

namespace ppkrige {

/// The bytes that can be had without swapping, as well as the system tells.
double freeMemory();

} // namespace ppkrige
