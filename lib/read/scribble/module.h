/* A Scribble file, and those that it imports. Each part is read only if the chosen protocol uses
 * it. */
#ifndef KS_READ_SCRIBBLE_MODULE_H
#define KS_READ_SCRIBBLE_MODULE_H

#include "read/readers.h"

typedef struct {
    uint32_t caller, callee;
    ks_span arguments; /* the texts for the parameters, and then the roles */
    ks_token at;
    bool is_last; /* the caller ends when it returns */
} ks_call;

typedef struct {
    ks_token name;
    ks_scanner header; /* standing after the name */
    uint32_t file;     /* in the module's list */
    bool is_aux, is_timed;
    ks_token refused; /* a word before it that is not supported */

    ks_intern roles, parameters;
    ks_span points; /* it starts at the first; empty until it is parsed */
} ks_protocol;

typedef struct {
    uint32_t text; /* the full name */
    uint32_t line; /* 0 for that of a module which the file calls otherwise, or takes a part of */
} ks_alias;

typedef struct {
    ks_text name, contents; /* the second is that of an imported file */
    ks_intern protocol_names;
    uint32_t first_protocol;

    /* What its imports call modules, and with a dot in front protocols. */
    ks_intern aliases;
    KS_VECTOR(ks_alias) meanings;

    /* The first wrong word that was skipped with the rest of a declaration, and what it replaces.
     */
    ks_scanner stray;
    const char *expected;
} ks_module_file;

typedef struct {
    ks_scanner *scanner; /* in the file at hand */
    const ks_reading *reading;
    ksync_system *draft;
    ks_budget *budget; /* the scanner's */
    KS_VECTOR(ks_module_file) files;
    KS_VECTOR(ks_protocol) protocols;
    uint32_t chosen;
    bool is_derailed; /* the declarations of a file failed in or after a protocol */

    /* A message keeps an empty "()", which tells a label from a parameter. */
    ks_intern texts;
    ks_points points;
    KS_VECTOR(ks_call) calls;
    ks_indices arguments;
} ks_module;

/* Finds the protocols of the scanner's file. */
void ksync__open_module(ks_scanner *scanner, const ks_reading *reading, ks_module *module);

/* The same for one more file, which is already the last of the list. */
void ksync__read_declarations(ks_module *module);

/* Chooses the protocol that the reading asks for, and reads its header. */
void ksync__choose_protocol(ks_module *module);

/* Reads a protocol's parameters and roles, and leaves the scanner at its body. */
void ksync__read_header(ks_module *module, uint32_t index);

/* Puts the scanner into a protocol's file, so that errors name that. */
static inline void ks_stand_in(ks_module *module, uint32_t protocol) {
    if (ks_scanning(module->scanner))
        *module->scanner = module->protocols.at[protocol].header;
}

static inline bool ks_is_message(const ks_point *point) {
    return point->kind == KS_SENDS || point->kind == KS_RECEIVES;
}

/* Reads `a.b.c` into `text`, and gives its last part. */
ks_token ksync__read_qualified(ks_scanner *scanner, ks_text *text);

#endif
