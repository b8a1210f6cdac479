#ifndef CLI_OFFLINE_H
#define CLI_OFFLINE_H

/* Stops GDAL and PROJ from reaching the network, whatever a file or the environment asks. */
void keep_gdal_offline(void);

#endif
