/* Points from a layer or a sheet, through GDAL. */
#ifndef CLI_LAYER_H
#define CLI_LAYER_H

#include "table.h"

/* `in` is the opened file, or NULL for a folder. `wanted` names the layer, or is NULL. */
int read_layer(const char *path, const char *name, source *in, const char *wanted,
               const table_request *request, table *result);

#endif
