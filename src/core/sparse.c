/* CHOLMOD is loaded when it is first needed, since it brings BLAS and OpenMP with it. Only its
 * simplicial factorisation is used, which calls neither: so the bits depend on no thread count, a
 * forked process inherits no thread pool, and the work can be cancelled between rows. */
#include "core/sparse.h"

#include "core/memory.h"

#define INSTALL "install SuiteSparse (libsuitesparse-dev on Debian and Ubuntu)"

#if defined(TC_HAVE_SUITESPARSE)
#include <cholmod.h>
#include <dlfcn.h>
#include <string.h>

#define QUOTE(text) #text
#if defined(__APPLE__)
#define SONAME(version) "libcholmod." QUOTE(version) ".dylib"
#else
#define SONAME(version) "libcholmod.so." QUOTE(version)
#endif

#define EACH_FUNCTION(apply)                                                                       \
    apply(start) apply(finish) apply(triplet_to_sparse) apply(analyze) apply(ptranspose)           \
        apply(rowfac) apply(solve) apply(free_sparse) apply(free_factor) apply(free_dense)

struct tc_cholesky {
    void *library;
    cholmod_common common;
    cholmod_factor *factor;
/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a member's name */
#define DECLARE(name) __typeof__(cholmod_##name) *name;
    EACH_FUNCTION(DECLARE)
};

static bool find_function(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

static bool find_functions(tc_cholesky *solver) {
    bool found = true;
#define FIND(name) found &= find_function(solver->library, "cholmod_" #name, (void *)&solver->name);
    EACH_FUNCTION(FIND)
    return found;
}

tocher_status tc_cholesky_open(tc_call *call, const char *purpose, tc_cholesky **solver) {
    tc_cholesky *made = TC_NEW_ZEROED(tc_cholesky, 1);
    if (!made)
        return tc_no_memory(call);
    made->library = dlopen(SONAME(CHOLMOD_MAIN_VERSION), RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!made->library || !find_functions(made)) {
        if (made->library)
            dlclose(made->library);
        free(made);
        return tc_fail(call, TOCHER_UNAVAILABLE, "%s needs %s, which cannot be loaded: " INSTALL,
                       purpose, SONAME(CHOLMOD_MAIN_VERSION));
    }
    cholmod_common *common = &made->common;
    made->start(common);
    common->print = 0;
    common->supernodal = CHOLMOD_SIMPLICIAL;
    common->final_ll = true; /* LDL' would accept a negative pivot */
    common->grow2 = 0;       /* no room for updates */
    /* Not METIS, which may print, abort and reseed the host program's rand(). */
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_AMD;
    *solver = made;
    return TOCHER_OK;
}

static tocher_status explain(tc_call *call, const tc_cholesky *solver) {
    switch (solver->common.status) {
    case CHOLMOD_OUT_OF_MEMORY:
        return tc_no_memory(call);
    case CHOLMOD_TOO_LARGE:
        return tc_fail(call, TOCHER_TOO_LARGE, "the sparse factor would pass 2^31 entries");
    default:
        return tc_fail(call, TOCHER_NO_SOLUTION, "the sparse factorisation broke down");
    }
}

/* The upper triangle in the order of elimination, or NULL. */
static cholmod_sparse *analyse(tc_cholesky *solver, const tc_sparse *matrix) {
    cholmod_triplet entries = {.nrow = matrix->size,
                               .ncol = matrix->size,
                               .nzmax = matrix->count,
                               .nnz = matrix->count,
                               .i = matrix->row,
                               .j = matrix->column,
                               .x = matrix->entry,
                               .stype = -1,
                               .itype = CHOLMOD_INT,
                               .xtype = CHOLMOD_REAL,
                               .dtype = CHOLMOD_DOUBLE};
    cholmod_common *common = &solver->common;
    cholmod_sparse *lower = solver->triplet_to_sparse(&entries, 0, common), *ordered = NULL;
    if (lower)
        solver->factor = solver->analyze(lower, common);
    if (solver->factor)
        ordered = solver->ptranspose(lower, 2, solver->factor->Perm, NULL, 0, common);
    int status = common->status;
    solver->free_sparse(&lower, common);
    common->status = status;
    return ordered;
}

/* Each step costs a pass over the columns, so there are few. The last rows are much the dearest. */
static tocher_status factor_rows(tc_call *call, tc_cholesky *solver, cholmod_sparse *ordered) {
    enum { FEWEST_ROWS = 256 };
    const int *column_count = solver->factor->ColCount;
    size_t size = ordered->nrow;
    double shift[2] = {0, 0}, total = 0, done = 0;
    for (size_t k = 0; k < size; k++)
        total += (double)column_count[k] * column_count[k];
    for (size_t begin = 0, end = 0; end < size; begin = end) {
        for (double goal = done + total / 200;
             end < size && (done < goal || end < begin + FEWEST_ROWS); end++)
            done += (double)column_count[end] * column_count[end];
        if (!solver->rowfac(ordered, NULL, shift, begin, end, solver->factor, &solver->common) ||
            solver->factor->minor < size)
            return explain(call, solver);
        TC_TRY(tc_progress(call, "factorising", done / total));
    }
    return TOCHER_OK;
}

tocher_status tc_cholesky_factor(tc_call *call, tc_cholesky *solver, const tc_sparse *matrix) {
    cholmod_sparse *ordered = analyse(solver, matrix);
    tocher_status status = ordered ? factor_rows(call, solver, ordered) : explain(call, solver);
    solver->free_sparse(&ordered, &solver->common);
    return status;
}

tocher_status tc_cholesky_solve(tc_call *call, tc_cholesky *solver, double *vector) {
    size_t size = solver->factor->n;
    cholmod_dense given = {.nrow = size,
                           .ncol = 1,
                           .nzmax = size,
                           .d = size,
                           .x = vector,
                           .xtype = CHOLMOD_REAL,
                           .dtype = CHOLMOD_DOUBLE};
    cholmod_dense *solution = solver->solve(CHOLMOD_A, solver->factor, &given, &solver->common);
    if (!solution)
        return explain(call, solver);
    memcpy(vector, solution->x, size * sizeof *vector);
    solver->free_dense(&solution, &solver->common);
    return TOCHER_OK;
}

void tc_cholesky_close(tc_cholesky *solver) {
    if (!solver)
        return;
    solver->free_factor(&solver->factor, &solver->common);
    solver->finish(&solver->common);
    dlclose(solver->library);
    free(solver);
}

#else

static tocher_status refuse(tc_call *call, const char *purpose) {
    return tc_fail(call, TOCHER_UNAVAILABLE,
                   "%s needs a solver that this build lacks: " INSTALL " and build again", purpose);
}

tocher_status tc_cholesky_open(tc_call *call, const char *purpose, tc_cholesky **solver) {
    *solver = NULL;
    return refuse(call, purpose);
}

tocher_status tc_cholesky_factor(tc_call *call, tc_cholesky *solver, const tc_sparse *matrix) {
    (void)solver;
    (void)matrix;
    return refuse(call, "a sparse factorisation");
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the other build writes to it */
tocher_status tc_cholesky_solve(tc_call *call, tc_cholesky *solver, double *vector) {
    (void)vector;
    return tc_cholesky_factor(call, solver, NULL);
}

void tc_cholesky_close(tc_cholesky *solver) { (void)solver; }

#endif
