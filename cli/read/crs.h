/* Coordinate systems, as text that gdal_crs takes. A build without GDAL keeps them as labels. */
#ifndef CLI_CRS_H
#define CLI_CRS_H

#include "table.h"
#include "text.h"

int check_crs(const char *crs);

/* These take systems that have been checked. */
bool same_crs(const char *one, const char *other);
bool is_geographic(const char *crs);
phrase crs_name(const char *crs);

/* Projects points[rows][2], the table's own or a copy of them, and names a row that has no image.
 */
int project_points(const table *data, const char *name, const char *from, const char *to,
                   double *points);

#endif
