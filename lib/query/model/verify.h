/* The query on a model of actors. */
#ifndef KS_QUERY_MODEL_VERIFY_H
#define KS_QUERY_MODEL_VERIFY_H

#include <libksync.h>

/*
 * As ksync_verify_model(), once the arguments are checked and the out-parameters cleared. `origin`
 * is NULL, or the system whose processes the actors stand for, in their order. The result then has
 * its notes, warnings and files, and speaks of the program's options. Each state of an actor must
 * then start with the number of its machine's state, as a uint32_t.
 */
ksync_status ksync__verify_model(const ksync_model *model, const ksync_system *origin,
                                 const ksync_options *options, ksync_result **result,
                                 ksync_error **error);

#endif
