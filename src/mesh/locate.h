/* Finding a position on a mesh. Positions are in mesh units. */
#ifndef TC_LOCATE_H
#define TC_LOCATE_H

#include "mesh/mesh.h"

/* Built on first use and owned by the mesh. */
typedef struct tc_locator tc_locator;

tocher_status tc_mesh_locator(tc_call *call, const tocher_mesh *mesh, const tc_locator **locator);

/* A location is a triangle, TC_LONE | vertex for a lone vertex, or TC_NONE for outside. */
#define TC_LONE 0x80000000U

static inline bool tc_is_triangle(uint32_t location) { return location < TC_LONE; }

/* A triangle that holds p exactly; else, if p is within the mesh's tolerance of the domain, the
 * location nearest to it; else TC_NONE, as for a p that is not finite. It depends on p alone. */
uint32_t tc_locate(const tc_locator *locator, tc_point p);

/* The same for a batch, faster, as it overlaps the cache misses. */
void tc_locate_batch(const tc_locator *locator, const tc_point *p, size_t count,
                     uint32_t *locations);

/* The location of the point of the outline, or the lone vertex, nearest to a finite p. */
uint32_t tc_nearest_on_outline(const tc_locator *locator, tc_point p, tc_point *nearest);

/* The vertex nearest to a finite p, as the crow flies; a tie goes by tc_before. `near` is p's
 * location if that is known, or TC_NONE. */
uint32_t tc_nearest_vertex(const tc_locator *locator, tc_point p, uint32_t near);

struct tocher_places {
    tocher_mesh *mesh;
    size_t count;
    tc_point *query; /* in the caller's units */
    uint32_t *location;
};

#endif
