/// \file
/// Marks a function that is no template, and that chebwave::compiled defines once.
#pragma once

/// \cond
#ifndef CHEBWAVE_ENTRY
#define CHEBWAVE_ENTRY inline
#endif
/// \endcond
