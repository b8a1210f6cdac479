/* Saved surfaces load to the same bits, and damaged ones do not load. */
#include "api/samples.h"
#include "core/archive.h"

#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SIDE = 23, VERSION_AT = 8, BODY_AT = 20 };

static buffer saved, again;

static tocher_surface *save_sample(const sample *from) {
    tocher_call call;
    tocher_default_call(&call);
    tocher_surface *surface = NULL;
    saved.size = 0;
    require(!fit_sample(&call, from, &surface) &&
                !tocher_surface_write(&call, surface, append, &saved),
            "%s", call.message);
    return surface;
}

static void draw(const tocher_surface *surface, tocher_field field, double *cells) {
    double axis[SIDE];
    for (int i = 0; i < SIDE; i++)
        axis[i] = -0.05 + 0.05 * i;
    assert_int_equal(tocher_grid(NULL, surface, axis, SIDE, axis, SIDE, field, cells), TOCHER_OK);
}

static void every_kind_loads_to_the_same_bits(void **state) {
    (void)state;
    sample from;
    for (size_t i = 0; sample_at(i, &from); i++) {
        tocher_surface *fitted = save_sample(&from), *loaded = NULL;
        assert_int_equal(tocher_surface_read(NULL, saved.bytes, saved.size, &loaded), TOCHER_OK);
        for (int field = TOCHER_VALUE; field <= TOCHER_DXX; field++) {
            double before[SIDE * SIDE * SAMPLE_COLUMNS] = {0}, after[COUNT(before)] = {0};
            draw(fitted, (tocher_field)field, before);
            draw(loaded, (tocher_field)field, after);
            assert_memory_equal(before, after, sizeof before);
        }
        again.size = 0;
        assert_int_equal(tocher_surface_write(NULL, loaded, append, &again), TOCHER_OK);
        assert_int_equal(again.size, saved.size);
        assert_memory_equal(again.bytes, saved.bytes, saved.size);
        tocher_surface_free(fitted);
        tocher_surface_free(loaded);
    }
}

static void assert_refused(size_t size, const char *why) {
    tocher_call call;
    tocher_default_call(&call);
    tocher_surface *loaded = NULL;
    assert_int_equal(tocher_surface_read(&call, saved.bytes, size, &loaded), TOCHER_BAD_FILE);
    assert_null(loaded);
    assert_contains(call.message, why);
}

static void damage_and_newer_versions_are_refused(void **state) {
    (void)state;
    sample from;
    sample_at(0, &from);
    tocher_surface_free(save_sample(&from));
    for (size_t size = 0; size < saved.size; size++)
        assert_refused(size, size < VERSION_AT ? "not a saved" : "cut short");
    assert_refused(saved.size + 1, "too long");
    for (size_t at = BODY_AT; at < saved.size; at++) {
        saved.bytes[at] ^= 1 << at % 8;
        assert_refused(saved.size, "checksum");
        saved.bytes[at] ^= 1 << at % 8;
    }
    saved.bytes[VERSION_AT] = 200;
    assert_refused(saved.size, "version 200, which needs a newer");
}

static void ignore_fact(void *user, const tocher_fact *fact) { (void)user, (void)fact; }

/* With its checksum put right, a changed file is refused or else safe to use. */
static void crafted_files_do_no_harm(void **state) {
    (void)state;
    static tc_crc_table crc;
    tc_crc_prepare(&crc);
    assert_int_equal(tc_crc_add(&crc, 0, "123456789", 9),
                     0xcbf43926); /* the standard check value */
    rng random = {3};
    sample from;
    int refused = 0, accepted = 0;
    for (size_t i = 0; sample_at(i, &from); i++) {
        tocher_surface_free(save_sample(&from));
        for (int trial = 0; trial < trials(60, 3000); trial++) {
            again = saved;
            size_t body = saved.size - BODY_AT - 4;
            again.bytes[BODY_AT + random_bits(&random) % (trial % 2 ? body : 200)] =
                random_bits(&random);
            uint32_t sum = tc_crc_add(&crc, 0, again.bytes, again.size - 4);
            for (int byte = 0; byte < 4; byte++)
                again.bytes[again.size - 4 + byte] = sum >> 8 * byte;
            tocher_surface *loaded = NULL;
            tocher_status status = tocher_surface_read(NULL, again.bytes, again.size, &loaded);
            assert_true(status == TOCHER_OK || status == TOCHER_BAD_FILE);
            ++*(status ? &refused : &accepted);
            if (status)
                continue;
            double cells[SIDE * SIDE * SAMPLE_COLUMNS];
            draw(loaded, TOCHER_VALUE, cells);
            assert_int_equal(tocher_surface_facts(NULL, loaded, 0, ~0U, ignore_fact, NULL),
                             TOCHER_OK);
            tocher_surface_free(loaded);
        }
    }
    assert_true(refused > 100 && accepted > 100);
}

static void files_are_replaced_whole_or_not_at_all(void **state) {
    (void)state;
    char folder[] = "saving-XXXXXX", path[64], absent[64];
    require(mkdtemp(folder), "cannot make a folder");
    (void)snprintf(path, sizeof path, "%s/a.tocher", folder);
    (void)snprintf(absent, sizeof absent, "%s/none/a.tocher", folder);
    tocher_call call;
    tocher_default_call(&call);
    sample from;
    sample_at(0, &from);
    tocher_surface *surface = save_sample(&from), *loaded = NULL;
    for (int round = 0; round < 2; round++)
        assert_int_equal(tocher_surface_save(&call, surface, path), TOCHER_OK);
    assert_int_equal(tocher_surface_load(&call, path, &loaded), TOCHER_OK);
    assert_int_equal(tocher_mesh_row_count(tocher_surface_mesh(loaded)), SAMPLE_ROWS);
    tocher_surface_free(loaded);
    assert_int_equal(tocher_surface_save(&call, surface, absent), TOCHER_IO_ERROR);
    assert_contains(call.message, "none/a.tocher");
    assert_int_equal(tocher_surface_load(&call, absent, &loaded), TOCHER_IO_ERROR);
    assert_int_equal(tocher_surface_load(&call, folder, &loaded), TOCHER_IO_ERROR);

    struct rlimit usual, tiny;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    tiny = (struct rlimit){1000, usual.rlim_max};
    (void)signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &tiny), 0);
    tocher_status status = tocher_surface_save(&call, surface, path);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(status, TOCHER_IO_ERROR);
    assert_int_equal(tocher_surface_load(&call, path, &loaded), TOCHER_OK);
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(folder), 0); /* so no stray file was left */
    tocher_surface_free(loaded);
    tocher_surface_free(surface);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kind_loads_to_the_same_bits),
                                       cmocka_unit_test(damage_and_newer_versions_are_refused),
                                       cmocka_unit_test(crafted_files_do_no_harm),
                                       cmocka_unit_test(files_are_replaced_whole_or_not_at_all)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
