/* A local file can name a remote one in many formats (VRT, WMS, GML, a GeoJSON's CRS). */
#include "offline.h"

#include "libraries.h"

#ifdef HAVE_GDAL

#include <cpl_conv.h>
#include <cpl_http.h>

#if defined(__linux__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

/* This also stops the libraries under GDAL that have network code of their own, such as NetCDF's
 * and the databases'. It holds for this thread and those that it starts. */
static bool give_up_sockets(void) {
    struct sock_filter rules[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_socket, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EACCES),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
    return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
           prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}
#else
static bool give_up_sockets(void) { return false; }
#endif

static CPLHTTPResult *refuse_fetch(const char *address, CSLConstList options,
                                   GDALProgressFunc progress, void *progress_user,
                                   CPLHTTPFetchWriteFunc write, void *write_user, void *user) {
    (void)address, (void)options, (void)progress, (void)progress_user;
    (void)write, (void)write_user, (void)user;
    CPLHTTPResult *result = GDAL(CPLCalloc)(1, sizeof *result);
    result->nStatus = 1;
    result->pszErrBuf = GDAL(CPLStrdup)("tocher reads local files only");
    return result;
}

static void drop_drivers(const char *const *names) {
    for (; *names; names++) {
        GDALDriverH driver = GDAL(GDALGetDriverByName)(*names);
        if (driver) {
            GDAL(GDALDeregisterDriver)(driver);
            GDAL(GDALDestroyDriver)(driver);
        }
    }
}

void keep_gdal_offline(void) {
    static const char *const remote[] = {
        "HTTP",       "WMS",           "WMTS",  "WCS",  "WFS",          "OAPIF", "OGCAPI",
        "PostgreSQL", "PostGISRaster", "MySQL", "ODBC", "MSSQLSpatial", NULL};
    static const char *const indirect[] = {"OGR_VRT", "VRT", NULL};
    GDAL(CPLHTTPSetFetchCallback)(refuse_fetch, NULL);
    /* /vsicurl/ and its kin open only the file of this name, which is no address. */
    GDAL(CPLSetConfigOption)("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
    GDAL(CPLSetConfigOption)("GDAL_VRT_ENABLE_PYTHON", "NO");
    GDAL(OSRSetPROJEnableNetwork)(0);
    drop_drivers(remote);
    if (!give_up_sockets())
        drop_drivers(indirect);
}

#endif
