#pragma once

// A released path.
#include "../fitting/survey_model.h"
