#pragma once

// A released path.
#include "../trend/ground.h"
