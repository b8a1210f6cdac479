/* Points and their values from a table of text, as people save them. */
#ifndef CLI_TABLE_H
#define CLI_TABLE_H

#include "source.h"

typedef enum header_choice { FIND_HEADER, HAS_HEADER, NO_HEADER } header_choice;

/* What the flags say. Zero, throughout, leaves it to the reader. */
typedef struct table_request {
    const char *flag_prefix; /* messages name "--<prefix>columns": "", "at-" */
    const char *columns, *gradients, *hessians, *nodata, *encoding;
    char separator, decimal;
    header_choice header;
    size_t skip;
    int threads;
    bool refuse_missing;
    bool positions_only;             /* no value is wanted */
    bool is_input;                   /* though it has one, being the input again */
    bool keep;                       /* the other columns are wanted, as text */
    const char *known_names[2];      /* the coordinates' names in another table */
    const char *const *known_values; /* and those of its values */
    size_t known_value_count;
    /* For text that was made from a layer: */
    const char *row_word; /* rows are counted from 1 and go by this word, in place of lines */
    bool named_fields;    /* its first line is the header, and is not counted */
    bool has_geometry;    /* the first two columns are its coordinates */
    bool has_heights;     /* and the last is their third */
} table_request;

/* A row that is skipped for a missing number stays, with NaN coordinates. */
typedef struct table {
    size_t rows, columns;
    double *points;               /* [rows][2] */
    double *values;               /* [rows][columns] */
    double *gradients, *hessians; /* [rows][columns][2] and [3], or NULL */
    int64_t *row_numbers;         /* [rows] */
    const char *row_word;
    char **names;       /* x, y and the values; "x", "y", "z", "z2" where there are none */
    bool from_geometry; /* the coordinates are the layer's own */
    char *crs;          /* or NULL */
    char **kept_names;  /* ended by NULL */
    char *kept;         /* for each row, ",cell,cell" as CSV and a zero byte */
} table;

/* Reads the source to its end and prints the summary. Free the table whatever the status. */
int read_table(source *in, const table_request *request, table *result);
void table_free(table *result);

#endif
