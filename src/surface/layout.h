/* The body of a saved surface, as docs/format.md gives it. */
#ifndef TC_LAYOUT_H
#define TC_LAYOUT_H

#include "core/archive.h"
#include "surface/surface.h"

/* Writes the surface, or reads into a zeroed one, which can be freed however far that got. */
void tc_archive_surface(tc_archive *archive, tocher_surface *surface);

#endif
