/* A Scribble file. The body of a protocol is parsed only if the chosen one comes to use it. */
#ifndef KS_READ_SCRIBBLE_MODULE_H
#define KS_READ_SCRIBBLE_MODULE_H

#include "read/readers.h"

typedef enum {
    KS_SENDS,
    KS_RECEIVES,
    KS_CHOOSES, /* between `next` and `other` */
    KS_JUMPS,
    KS_CALLS,
    KS_RETURNS,
} ks_point_kind;

/* A place in a protocol, with what happens there. Roles are numbers in its list of them. */
typedef struct {
    ks_point_kind kind;
    uint32_t role, peer;
    uint32_t text; /* the message, the variable of a 'rec', the call, or KSYNC_NONE */
    uint32_t next, other;
    uint32_t line;
} ks_point;

typedef KS_VECTOR(ks_point) ks_points;

typedef struct {
    uint32_t caller, callee;
    ks_span arguments; /* the texts for the parameters, and then the roles */
    ks_token at;
    bool is_last; /* the caller ends when it returns */
} ks_call;

typedef struct {
    ks_token name;
    ks_scanner header; /* standing after the name */
    bool is_aux;
    ks_token refused; /* a word before it that is not supported */

    ks_intern roles, parameters;
    ks_span points; /* it starts at the first; empty until it is parsed */
} ks_protocol;

typedef struct {
    ks_scanner *scanner;
    ksync_system *draft;
    ks_text name;
    ks_intern protocol_names;
    KS_VECTOR(ks_protocol) protocols;
    uint32_t chosen;

    ks_intern texts;
    ks_points points;
    KS_VECTOR(ks_call) calls;
    ks_indices arguments;
} ks_module;

/* Finds the protocols, chooses one, and reads its header. */
void ksync__open_module(ks_scanner *scanner, const ks_reading *reading, ks_module *module);

/* Reads a protocol's parameters and roles, and leaves the scanner at its body. */
void ksync__read_header(ks_module *module, ks_protocol *protocol);

/* Reads `a.b.c` into `text`, and gives its last part. */
ks_token ksync__read_qualified(ks_scanner *scanner, ks_text *text);

void ksync__module_release(ks_module *module);

#endif
