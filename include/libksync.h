/**
 * @file
 * The whole public API of libksync.
 *
 * @mainpage libksync
 *
 * libksync checks finite-state processes that talk through FIFO queues. Most programs need only the
 * first parts of this header, in this order:
 *
 * 1. Read a @ref system "system" from a file, or from several with a @ref reader "reader".
 * 2. Ask a @ref queries "query" about it, with @ref options "options" if you need them.
 * 3. Look at the @ref result "result", print its @ref reports "report", or go through the
 *    @ref story "steps" of a fault.
 *
 * The later parts @ref builder "build" a system in code, describe @ref model "models of actors",
 * and @ref conversion "convert" a system for other tools. Then comes the theory of the degree, from
 * @ref exchange "exchanges" to @ref automaton "automata". The
 * @ref superseded "calls that newer ones supersede" are last.
 *
 * These rules hold for every function. Each entry adds what is its own.
 *
 * **Errors.** A call returns #KSYNC_OK or a failure. Any call gives #KSYNC_ERROR_INVALID_ARGUMENT
 * for a NULL handle or an index out of range, and any call that allocates can give
 * #KSYNC_ERROR_NO_MEMORY. A failed call leaks nothing and sets the handle or string that it would
 * have given to NULL. A last argument `ksync_error **error` may be NULL. Otherwise it is set to
 * NULL on success and, on failure, to a description that the caller frees with ksync_error_free().
 *
 * **Ownership.** No call keeps a pointer that it was passed, except for callbacks and their data.
 * No handle depends on another, so they can be freed in any order. A `const` pointer that a call
 * gives is borrowed from the handle. A call that gives several plain values skips those whose
 * out-parameter is NULL; a single out-parameter must not be NULL.
 *
 * **Threads.** There is no global state. Any number of threads may pass one handle as `const` at
 * once. A call that takes a handle without `const` needs it to itself.
 *
 * **Names** of processes, states and messages are non-empty, NUL-terminated UTF-8 without control
 * characters. Words, charts, targets and automata hold names rather than indices, so they can be
 * used with any system.
 *
 * The examples are in the folder `examples/c` of the source.
 *
 * @example degree.c
 * @example verify.c
 * @example capacity.c
 * @example program.c
 * @example exchange.c
 * @example chart.c
 * @example automata.c
 * @example paxos.c
 */
#ifndef LIBKSYNC_H
#define LIBKSYNC_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Marks the symbols that the shared library exports. */
#if defined(__GNUC__)
#define KSYNC_API __attribute__((visibility("default")))
#else
#define KSYNC_API
#endif

/**
 * @defgroup basics Versions, statuses and errors
 * @since 1.0
 * @{
 */

#define KSYNC_VERSION_MAJOR 1 /**< Major version of this header. */
#define KSYNC_VERSION_MINOR 3 /**< Minor version of this header. */
#define KSYNC_VERSION_PATCH 0 /**< Patch level of this header. */

/** An index that refers to nothing. */
#define KSYNC_NONE UINT32_MAX

/** In place of a size or a length: there is no bound. @since 1.2 */
#define KSYNC_UNBOUNDED (UINT32_MAX - 1)

/** 0 for false, 1 for true. */
typedef int32_t ksync_bool;

/** The outcome of a call: a #ksync_status_value. Later versions may add failures. */
typedef int32_t ksync_status;

/** The values of #ksync_status. */
enum ksync_status_value {
    KSYNC_OK = 0,                     /**< The call did its work. */
    KSYNC_ERROR_INVALID_ARGUMENT = 1, /**< A NULL handle, a bad index or an unknown name. */
    KSYNC_ERROR_NO_MEMORY = 2,        /**< An allocation failed. */
    KSYNC_ERROR_IO = 3,               /**< A file could not be read. */
    KSYNC_ERROR_INPUT = 4,            /**< A model, word or trace is malformed. */
    KSYNC_ERROR_UNSUPPORTED = 5,      /**< A construct that the library or the queues lack. */
    KSYNC_ERROR_TOO_LARGE = 6,        /**< A fixed limit on size or nesting was passed. */
    KSYNC_ERROR_TIME_LIMIT = 7,       /**< The time limit of the options was reached. */
    KSYNC_ERROR_MEMORY_LIMIT = 8,     /**< The memory limit of the options was reached. */
    KSYNC_ERROR_CANCELLED = 9         /**< The progress callback asked to stop. */
};

/** Why a call failed, in words, with the place if it was reading text. Immutable. */
typedef struct ksync_error ksync_error;

/** Returns the version of the library in use, such as "1.0.0". @constant */
KSYNC_API const char *ksync_version(void);

/** Returns that version as major * 10000 + minor * 100 + patch. @constant */
KSYNC_API uint32_t ksync_version_number(void);

/** Returns a short description of any @p status. @constant */
KSYNC_API const char *ksync_status_message(ksync_status status);

/** Returns the cause, without the place. It lives as long as @p error. NULL, which is what a call
 * leaves when it has no memory for a description, gives a general text. @infallible */
KSYNC_API const char *ksync_error_message(const ksync_error *error);

/** Returns the line, from 1, or 0 if @p error is NULL or has no place. @infallible */
KSYNC_API uint32_t ksync_error_line(const ksync_error *error);

/** Returns the column in characters, from 1, or 0 if there is none. @infallible */
KSYNC_API uint32_t ksync_error_column(const ksync_error *error);

/** Returns the name of the file that the error is in, or "" if it has none. It lives as long as
 * @p error. @infallible @since 1.1 */
KSYNC_API const char *ksync_error_file(const ksync_error *error);

/** Frees an error. @frees */
KSYNC_API void ksync_error_free(ksync_error *error);

/** Frees a string that a call gave through a `char **`. @frees */
KSYNC_API void ksync_string_free(char *string);

/** @} */

/**
 * @defgroup system Reading a system
 * A system is what a model file describes. See degree.c.
 * @since 1.0
 * @{
 */

/** Finite-state processes that talk through queues. Immutable. */
typedef struct ksync_system ksync_system;

/** A text format for systems: a #ksync_format_value. */
typedef int32_t ksync_format;

/** The values of #ksync_format. */
enum ksync_format_value {
    KSYNC_FORMAT_DETECT = 0,   /**< For reading: tell the format by the content. */
    KSYNC_FORMAT_FSA = 1,      /**< The machines of KMC, GMC and ChorGram. */
    KSYNC_FORMAT_TYPES = 2,    /**< KMC's session types. */
    KSYNC_FORMAT_SCM = 3,      /**< The language of McScM and ReSCu. */
    KSYNC_FORMAT_SCRIBBLE = 4, /**< Global protocols of Scribble and nuScr. @since 1.1 */
    KSYNC_FORMAT_MPSTK = 5,    /**< The typing contexts of mpstk. @since 1.1 */
    KSYNC_FORMAT_DOT = 6       /**< One role's machine in DOT. @since 1.1 */
};

/** Reads a model from @p size bytes of UTF-8, UTF-16, UTF-32 or Windows-1252.
 * @fails #KSYNC_ERROR_INPUT, #KSYNC_ERROR_UNSUPPORTED or #KSYNC_ERROR_TOO_LARGE, with the place.
 * @gives{system,ksync_system_free} */
KSYNC_API ksync_status ksync_system_parse(const char *text, uint64_t size, ksync_format format,
                                          ksync_system **system, ksync_error **error);

/** Reads a model from a file. @fails #KSYNC_ERROR_IO, and those of ksync_system_parse().
 * @gives{system,ksync_system_free} */
KSYNC_API ksync_status ksync_system_read_file(const char *path, ksync_format format,
                                              ksync_system **system, ksync_error **error);

/** Frees a system. @frees */
KSYNC_API void ksync_system_free(ksync_system *system);

/** @} */

/* Calls use these handles before the parts that deal with them. */

/** The settings of a call. Some say what is checked: the queues, their capacities, the network, the
 * fairness, the mail that may stay unread, and whether roles must follow their protocol. Others
 * steer the search: its threads, its reductions, a progress callback, and limits on time, memory,
 * nodes, queue length and unfolding. @ingroup options */
typedef struct ksync_options ksync_options;

/** The answer to a query, with its evidence. Immutable. @ingroup result */
typedef struct ksync_result ksync_result;

/** A message sequence chart. @ingroup msc */
typedef struct ksync_msc ksync_msc;

/** A set of global control states: each process that it names is in one of the states allowed for
 * it, and the others are anywhere. @ingroup target */
typedef struct ksync_target ksync_target;

/** A word of matched and unmatched messages. @ingroup exchange */
typedef struct ksync_exchange ksync_exchange;

/** Actors, their network, and the properties that they should have. @ingroup model */
typedef struct ksync_model ksync_model;

/**
 * @defgroup reader Reading several files
 * Several files make one system. Its processes come in the order of the files, and may name each
 * other. An scm file is a whole system, and must be the only one.
 * @since 1.1
 * @{
 */

/** The files of a system that is yet to be read. */
typedef struct ksync_reader ksync_reader;

/** Makes a reader without files. @gives{reader,ksync_reader_free} */
KSYNC_API ksync_status ksync_reader_new(ksync_reader **reader);

/** Frees a reader. @frees */
KSYNC_API void ksync_reader_free(ksync_reader *reader);

/** Limits each later call that adds a text or a file, so that a silent pipe or a vast file fails as
 * ksync_reader_read() would. NULL, as at first, sets no limit. @changes{reader} @since 1.2 */
KSYNC_API ksync_status ksync_reader_set_limits(ksync_reader *reader, const ksync_options *options);

/** Adds @p size bytes. Errors, warnings and steps call them @p name, which may be NULL.
 * @fails #KSYNC_ERROR_TOO_LARGE. @changes{reader} */
KSYNC_API ksync_status ksync_reader_add_text(ksync_reader *reader, const char *name,
                                             const char *text, uint64_t size, ksync_format format,
                                             ksync_error **error);

/** Adds a file. @fails #KSYNC_ERROR_IO or #KSYNC_ERROR_TOO_LARGE. @changes{reader} */
KSYNC_API ksync_status ksync_reader_add_file(ksync_reader *reader, const char *path,
                                             ksync_format format, ksync_error **error);

/** Chooses a Scribble file's protocol by its name. With NULL, as at first, it is the first one that
 * is not `aux`. @changes{reader} */
KSYNC_API ksync_status ksync_reader_set_protocol(ksync_reader *reader, const char *name);

/** Lists the protocols of the Scribble files that are not `aux`, each followed by a newline.
 * @gives{names,ksync_string_free} @since 1.2 */
KSYNC_API ksync_status ksync_reader_protocols(const ksync_reader *reader, char **names,
                                              ksync_error **error);

/** Lets a Scribble file import module a.b.M from a/b/M.scr in this folder. A file also imports from
 * below the root that its own module's name implies; text from memory opens no other file. Several
 * folders may be separated by colons, unless a folder has that whole name. One that does not exist
 * gets a warning.
 * @changes{reader} @since 1.2 */
KSYNC_API ksync_status ksync_reader_add_import_path(ksync_reader *reader, const char *folder);

/** Gives the bytes of a module and returns true, or returns false to let the folders be searched.
 * The bytes must last until the next call, or until reading ends. @since 1.2 */
typedef ksync_bool (*ksync_import_callback)(void *data, const char *module, const char **text,
                                            uint64_t *size);

/** Sets the callback for imports, or removes it if NULL. @changes{reader} @since 1.2 */
KSYNC_API ksync_status ksync_reader_set_importer(ksync_reader *reader,
                                                 ksync_import_callback callback, void *data);

/** Is told the path of a file. @since 1.3 */
typedef void (*ksync_file_callback)(void *data, const char *path);

/** Sets a callback that hears of each file that is opened for an import, or removes it if NULL. So
 * a program can keep its outputs away from them. @changes{reader} @since 1.3 */
KSYNC_API ksync_status ksync_reader_watch_imports(ksync_reader *reader,
                                                  ksync_file_callback callback, void *data);

/** Reads what was added. @fails Those of ksync_system_parse(). @limited
 * @gives{system,ksync_system_free} */
KSYNC_API ksync_status ksync_reader_read(const ksync_reader *reader, const ksync_options *options,
                                         ksync_system **system, ksync_error **error);

/** @} */

/**
 * @defgroup queries Queries
 * The options choose the kind of queues, which never fill unless they are given capacities. When a
 * limit of the options is reached, a query still returns #KSYNC_OK, with #KSYNC_VERDICT_UNKNOWN.
 *
 * ksync_verify(), ksync_verify_model() and ksync_find_capacity() ask undecidable questions, and may
 * run for ever, so set a time limit. The other queries always end on mailboxes without capacities,
 * if no more than 64 processes are connected and none has more than 65,535 states. Elsewhere they
 * need a time limit too. See verify.c, capacity.c and degree.c.
 * @since 1.0
 * @{
 */

/** Looks for every kind of fault, in every process, on the system's own queues by default. Safe is
 * a proof that none can occur. Once a fault is found, the search for further ones gets only a fixed
 * effort. On a network that reorders, loses or repeats messages, the kinds of fault are those of
 * ksync_verify_model(). @gives{result,ksync_result_free} @since 1.1 */
KSYNC_API ksync_status ksync_verify(const ksync_system *system, const ksync_options *options,
                                    ksync_result **result, ksync_error **error);

/** Finds how large the queues must be, on the system's own kind by default. If the verdict is
 * finite, the faults are those of queues that are one place too small. If it is infinite, the fault
 * has a loop that fills a queue of any size. If it is unsafe, the faults occur even on queues that
 * never fill. It can also be unknown. See ksync_result_needs(). @gives{result,ksync_result_free}
 * @since 1.2 */
KSYNC_API ksync_status ksync_find_capacity(const ksync_system *system, const ksync_options *options,
                                           ksync_result **result, ksync_error **error);

/**
 * Looks for bad states, starvation, unread messages and properties that fail, in a model on pairs,
 * or on mailboxes if the options say so. Safe is a proof. A model without an actor is an invalid
 * argument.
 * @fails #KSYNC_ERROR_TOO_LARGE for a variable that keeps growing, if no fault was found first; see
 * ksync_options_set_unfold_limit(). #KSYNC_ERROR_UNSUPPORTED for capacities or channels.
 * #KSYNC_ERROR_INVALID_ARGUMENT for a refusal that can be reached or a callback that answers
 * differently, and a callback's own status. @gives{result,ksync_result_free} @since 1.3
 */
KSYNC_API ksync_status ksync_verify_model(const ksync_model *model, const ksync_options *options,
                                          ksync_result **result, ksync_error **error);

/** Tells whether some execution ends in @p target: yes, with that execution, no or unknown. On
 * mailboxes, a system that is not synchronous is searched for about a second more, and the answer
 * may then be unknown. A target with a process or state that the system lacks is an invalid
 * argument, and so is one with neither a state nor a condition. @gives{result,ksync_result_free} */
KSYNC_API ksync_status ksync_reach_target(const ksync_system *system, const ksync_target *target,
                                          const ksync_options *options, ksync_result **result,
                                          ksync_error **error);

/**
 * As ksync_reach_target(), for any of the system's bad states. The verdict is no only if all of
 * them are checkable; `with` parts are checked if the options choose the queues. A system without
 * bad states is an invalid argument.
 * @gives{result,ksync_result_free}
 */
KSYNC_API ksync_status ksync_reach_bad_states(const ksync_system *system,
                                              const ksync_options *options, ksync_result **result,
                                              ksync_error **error);

/**
 * Finds the least k for which every execution is k-synchronous. The verdict is finite, unbounded,
 * not-synchronous or unknown. The witness has that verdict's largest exchange, growing exchange or
 * cycle marked; for unknown it shows the lower bound. @gives{result,ksync_result_free}
 */
KSYNC_API ksync_status ksync_synchronizability_degree(const ksync_system *system,
                                                      const ksync_options *options,
                                                      ksync_result **result, ksync_error **error);

/**
 * Tells whether every execution is k-synchronous: yes, no or unknown. It stops at the first that is
 * not, which is the witness. If an exchange grows without limit, and k is above a million or
 * what the limits leave room for, the witness shows the repeatable part once instead. k = 0 is an
 * invalid argument.
 * @gives{result,ksync_result_free}
 */
KSYNC_API ksync_status ksync_is_k_synchronizable(const ksync_system *system, uint64_t k,
                                                 const ksync_options *options,
                                                 ksync_result **result, ksync_error **error);

/**
 * Tells whether some execution is a sequence of exchanges that ends with @p word: yes, with that
 * execution, no or unknown. It is exact on every system. A word that the system cannot spell is not
 * reachable. @fails #KSYNC_ERROR_UNSUPPORTED for other queues than mailboxes, and
 * #KSYNC_ERROR_TOO_LARGE for a word in a group of more than 64 processes.
 * @gives{result,ksync_result_free}
 */
KSYNC_API ksync_status ksync_is_reachable(const ksync_system *system, const ksync_exchange *word,
                                          const ksync_options *options, ksync_result **result,
                                          ksync_error **error);

/** Looks for a deadlock, an orphan message and an unspecified reception: safe, unsafe or unknown.
 * Most callers want ksync_verify(), which looks for these and for the other kinds of fault. On
 * mailboxes, a system that is not synchronous is searched for about a second more, and the answer
 * may then be unknown. When an unsafe result has a reason, the kinds that it does not list are not
 * ruled out. @gives{result,ksync_result_free} */
KSYNC_API ksync_status ksync_check_safety(const ksync_system *system, const ksync_options *options,
                                          ksync_result **result, ksync_error **error);

/** @} */

/**
 * @defgroup options Options
 * Options say what a query assumes, and how far a long call may go. Every call that takes them also
 * accepts NULL, for the defaults.
 * @since 1.0
 * @{
 */

/** Makes the default options. @gives{options,ksync_options_free} */
KSYNC_API ksync_status ksync_options_new(ksync_options **options);

/** Frees options. @frees */
KSYNC_API void ksync_options_free(ksync_options *options);

/** Limits each call to @p seconds of wall-clock time. 0, the default, is no limit; a negative
 * number or NaN is an invalid argument. @changes{options} */
KSYNC_API ksync_status ksync_options_set_time_limit(ksync_options *options, double seconds);

/** Limits the working memory of each call. 0, the default, is half of what the machine, the control
 * group or the address-space limit allows, whichever is least. @changes{options} */
KSYNC_API ksync_status ksync_options_set_memory_limit(ksync_options *options, uint64_t bytes);

/** Ends a search that has stored about @p nodes nodes, whatever the speed of the machine. 0, the
 * default, is no limit. @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_set_node_limit(ksync_options *options, uint64_t nodes);

/** Makes a search for faults leave out executions in which a queue holds more than @p length
 * messages. If it leaves one out and finds no fault, the answer is unknown. 0, the default, is no
 * limit. @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_set_queue_limit(ksync_options *options, uint32_t length);

/** Sets after how many calls and moves a process that still reaches new states is refused; 16 bytes
 * of a state count as one. One whose states are all near its start gets eight times as many. 0 is
 * the default of 2^24. @changes{options} @since 1.2 */
KSYNC_API ksync_status ksync_options_set_unfold_limit(ksync_options *options, uint64_t steps);

/** Sets how many threads a search uses: 1 by default, 0 for one per processor. More than 256 is an
 * invalid argument. @changes{options} */
KSYNC_API ksync_status ksync_options_set_threads(ksync_options *options, uint32_t threads);

/** Makes every query answer without any reduction, so that a proof that is in doubt can be
 * repeated. That can take far longer. @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_set_plain(ksync_options *options, ksync_bool plain);

/**
 * Called when work starts and then about 20 times a second, always on the thread that made the
 * call. @p nodes counts the states stored, @p lower_bound is the largest prime exchange seen, and
 * @p memory is in bytes. Return 0 to go on, or 1 to cancel.
 */
typedef ksync_bool (*ksync_progress_callback)(void *data, uint64_t nodes, uint64_t lower_bound,
                                              uint64_t memory);

/** Sets the progress callback, or removes it if NULL. @p data stays the caller's and must outlive
 * the calls that use these options. @changes{options} */
KSYNC_API ksync_status ksync_options_set_progress(ksync_options *options,
                                                  ksync_progress_callback callback, void *data);

/** The queues that processes talk through: a #ksync_queues_value. @since 1.1 */
typedef int32_t ksync_queues;

/** The values of #ksync_queues. All queues are FIFO. @since 1.1 */
enum ksync_queues_value {
    /** ksync_verify() and ksync_find_capacity() take the system's own queues, and so do the queries
     * for targets if the system has capacities of its own. ksync_verify_model() takes pairs, and
     * any other query takes mailboxes. */
    KSYNC_QUEUES_DEFAULT = 0,
    KSYNC_QUEUES_MAILBOXES = 1, /**< One for each receiver. */
    KSYNC_QUEUES_PAIRS = 2,     /**< One for each sender and receiver. */
    KSYNC_QUEUES_CHANNELS = 3   /**< Those that the system names, with any readers and writers. */
};

/** Returns the name of a kind of queues, such as "pairs", or "invalid". @constant @since 1.1 */
KSYNC_API const char *ksync_queues_name(ksync_queues queues);

/** Chooses the queues for queries and conversions. @changes{options} @since 1.1 */
KSYNC_API ksync_status ksync_options_set_queues(ksync_options *options, ksync_queues queues);

/**
 * Gives a queue, or with NULL every queue, room for @p size messages. 0 is a rendezvous, and
 * #KSYNC_UNBOUNDED, the default, never fills. With @p or_more, answers hold for every size from
 * there up. A later call overrides an earlier one, and any overrides the system's own.
 *
 * A queue is "SENDER:RECEIVER" on pairs, its owner on mailboxes, and its number on channels. On
 * pairs, a lone name means all queues into that process. ksync_verify(), the queries for targets
 * and conversions use capacities, and find an unknown queue an invalid argument. Other queries
 * ignore them, with a note. @changes{options} @since 1.2
 */
KSYNC_API ksync_status ksync_options_add_capacity(ksync_options *options, const char *queue,
                                                  uint32_t size, ksync_bool or_more,
                                                  ksync_error **error);

/** As ksync_options_add_capacity(), from text such as "2", "a:b=0+" or "a=unbounded".
 * @changes{options} @since 1.2 */
KSYNC_API ksync_status ksync_options_parse_capacity(ksync_options *options, const char *capacity,
                                                    ksync_error **error);

/** Lets all mail stay unread, so that orphan and unread messages are not faults. @changes{options}
 * @since 1.2 */
KSYNC_API ksync_status ksync_options_set_allow_unread(ksync_options *options, ksync_bool allow);

/** Lets the mail to one process stay unread. A query finds an unknown name an invalid argument.
 * @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_allow_unread_by(ksync_options *options, const char *process);

/** Bits that say what a network may do to a message. With none, it is reliable and FIFO.
 * @since 1.3 */
enum ksync_network_value {
    KSYNC_NETWORK_UNORDERED = 1, /**< Any message that waits can be taken. */
    KSYNC_NETWORK_LOSSY = 2,     /**< A send may lose its message. */
    /** It is unordered, and a message that was delivered may come again any number of times. Equal
     * messages that wait are one. */
    KSYNC_NETWORK_DUPLICATING = 4,
    KSYNC_NETWORK_OWN = 8 /**< For ksync_turn_send(): the other bits replace those of the model. */
};

/** Makes ksync_verify() run a system on a network with these bits of #ksync_network_value. For a
 * model they are added to its own. Other queries and conversions fail with
 * #KSYNC_ERROR_UNSUPPORTED. @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_set_network(ksync_options *options, uint32_t network);

/** Which endless executions count: a #ksync_fairness_value. @since 1.3 */
typedef int32_t ksync_fairness;

/** The values of #ksync_fairness. @since 1.3 */
enum ksync_fairness_value {
    /** A way out that stays open is taken at some time. This is the default. */
    KSYNC_FAIRNESS_CHOICES = 0,
    /** Only a queue, a message or an action that can move all the time must move. */
    KSYNC_FAIRNESS_WEAK = 1
};

/** Chooses the fairness for ksync_verify_model(). @changes{options} @since 1.3 */
KSYNC_API ksync_status ksync_options_set_fairness(ksync_options *options, ksync_fairness fairness);

/** Makes ksync_verify() and ksync_find_capacity() look for #KSYNC_FAULT_OFF_PROTOCOL in a system
 * that was read from Scribble. If that is neither found nor ruled out, the verdict stays and there
 * is a warning. @changes{options} @since 1.2 */
KSYNC_API ksync_status ksync_options_set_check_protocol(ksync_options *options, ksync_bool check);

/** @} */

/**
 * @defgroup result Results
 * A result has a verdict, and often a *witness*: a chart whose events, in their order, are an
 * execution from the initial state that shows the verdict. See verify.c.
 * @since 1.0
 * @{
 */

/** Frees a result, and with it its witnesses. @frees */
KSYNC_API void ksync_result_free(ksync_result *result);

/** An answer: a #ksync_verdict_value. */
typedef int32_t ksync_verdict;

/** The values of #ksync_verdict. */
enum ksync_verdict_value {
    KSYNC_VERDICT_UNKNOWN = 0,         /**< No answer; ksync_result_reason() says why. */
    KSYNC_VERDICT_YES = 1,             /**< The property holds. */
    KSYNC_VERDICT_NO = 2,              /**< The property does not hold. */
    KSYNC_VERDICT_FINITE = 3,          /**< The degree, or the capacity, is a number. */
    KSYNC_VERDICT_UNBOUNDED = 4,       /**< Every execution has rounds, but of no bounded size. */
    KSYNC_VERDICT_NOT_SYNCHRONOUS = 5, /**< An execution cannot be cut into rounds of any size. */
    KSYNC_VERDICT_SAFE = 6,            /**< No fault can occur. */
    KSYNC_VERDICT_UNSAFE = 7,          /**< A fault can occur. */
    KSYNC_VERDICT_INFINITE = 8         /**< No capacity is enough. @since 1.2 */
};

/** Returns a verdict's name, such as "not-synchronous", or "invalid". @constant */
KSYNC_API const char *ksync_verdict_name(ksync_verdict verdict);

/** Gives the answer. @reads */
KSYNC_API ksync_status ksync_result_verdict(const ksync_result *result, ksync_verdict *verdict);

/** Why an answer is unknown or incomplete: a #ksync_reason_value. */
typedef int32_t ksync_reason;

/** The values of #ksync_reason. */
enum ksync_reason_value {
    KSYNC_REASON_NONE = 0,            /**< The answer is complete. */
    KSYNC_REASON_TIME_LIMIT = 1,      /**< The time limit was reached. */
    KSYNC_REASON_MEMORY_LIMIT = 2,    /**< The memory limit was reached. */
    KSYNC_REASON_CANCELLED = 3,       /**< The progress callback asked to stop. */
    KSYNC_REASON_NOT_SYNCHRONOUS = 4, /**< The search does not cover every execution. */
    /** A bad state is not checkable, or the system was unfolded only in part. In a model, this is
     * also why the other kinds of fault are unknown once a bad state is found. */
    KSYNC_REASON_NOT_CHECKED = 5,
    KSYNC_REASON_EFFORT_LIMIT = 6, /**< The fixed effort for this was used up. @since 1.1 */
    KSYNC_REASON_NODE_LIMIT = 7,   /**< The limit on nodes was reached. @since 1.3 */
    KSYNC_REASON_QUEUE_LIMIT = 8   /**< A queue could grow past its limit. @since 1.3 */
};

/** Returns a reason's name, such as "time-limit", or "invalid". @constant */
KSYNC_API const char *ksync_reason_name(ksync_reason reason);

/** Gives the reason why the answer is unknown or incomplete. @reads */
KSYNC_API ksync_status ksync_result_reason(const ksync_result *result, ksync_reason *reason);

/** Gives the witness, or NULL if there is none. For an unsafe system it is that of the first fault.
 * @lends{result} */
KSYNC_API ksync_status ksync_result_witness(const ksync_result *result, const ksync_msc **witness);

/** A kind of fault: a #ksync_fault_value. A terminal state has no move, and a waiting state has
 * only receives. ksync_check_safety() looks only for the first three kinds. The last three belong
 * to models of actors, but a system on another network can starve too. Under capacities, a process
 * that waits for room counts as waiting, and only moves that have the promised room count. */
typedef int32_t ksync_fault;

/** The values of #ksync_fault. */
enum ksync_fault_value {
    /** Nobody can move, no reception is unspecified, and a process waits in a state that is not
     * final. */
    KSYNC_FAULT_DEADLOCK = 0,
    /** Nobody can move, no reception is unspecified, all are in terminal or final states, and a
     * queue is not empty. */
    KSYNC_FAULT_ORPHAN_MESSAGE = 1,
    /** A process waits, and each queue that it waits at, as its only reader, starts with a message
     * that it cannot receive. */
    KSYNC_FAULT_UNSPECIFIED_RECEPTION = 2,
    /** A process waits in a state that is not final, and moves in no continuation, or only between
     * states with #KSYNC_TRAIT_AWAITS. @since 1.1 */
    KSYNC_FAULT_STUCK_PROCESS = 3,
    /** A queue holds a message that no continuation receives. @since 1.1 */
    KSYNC_FAULT_UNREAD_MESSAGE = 4,
    /** A bad state of an scm file holds, or a process is in an error state. In a model, a handler
     * or a monitor fails, or a #KSYNC_ALWAYS property is false. @since 1.1 */
    KSYNC_FAULT_BAD_STATE = 5,
    /** No one run of a Scribble protocol fits what all its roles have done. It is looked for only
     * with ksync_options_set_check_protocol(). @since 1.2 */
    KSYNC_FAULT_OFF_PROTOCOL = 6,
    /** An actor or a monitor of a model waits, and no sure continuation ends that. @since 1.3 */
    KSYNC_FAULT_STARVATION = 7,
    /** No sure continuation makes a #KSYNC_EVENTUALLY property true for good. @since 1.3 */
    KSYNC_FAULT_NOT_EVENTUALLY = 8,
    /** A #KSYNC_SOMETIMES property is never true. Its witness has no step. @since 1.3 */
    KSYNC_FAULT_NEVER_REACHED = 9
};

/** Returns a fault's name, such as "orphan-message", or "invalid". @constant */
KSYNC_API const char *ksync_fault_name(ksync_fault fault);

/** Counts the faults. ksync_check_safety() lists one for each kind that it found, and the other
 * queries may list one for each process too. The best explanations come first. @reads */
KSYNC_API ksync_status ksync_result_fault_count(const ksync_result *result, uint32_t *count);

/** Gives a fault, a sentence that names the processes, states and message involved, and an
 * execution that ends in it, after silent moves if need be. @lends{result} */
KSYNC_API ksync_status ksync_result_fault(const ksync_result *result, uint32_t fault,
                                          ksync_fault *kind, const char **description,
                                          const ksync_msc **witness);

/** Gives the state that a process is in at the end of a fault's witness. @reads */
KSYNC_API ksync_status ksync_result_fault_state(const ksync_result *result, uint32_t fault,
                                                uint32_t process, uint32_t *state);

/** Gives the process that is stuck or leaves the message unread, or #KSYNC_NONE, and whether the
 * fault is @p implied by another one of that process, which explains it better. @reads @since 1.1
 */
KSYNC_API ksync_status ksync_result_fault_process(const ksync_result *result, uint32_t fault,
                                                  uint32_t *process, ksync_bool *implied);

/** For an execution that is off its protocol, gives the choice that the process at fault cannot
 * know: the process that makes it, and its place. Else it gives #KSYNC_NONE, NULL and 0.
 * @lends{result}
 * @since 1.2 */
KSYNC_API ksync_status ksync_result_fault_choice(const ksync_result *result, uint32_t fault,
                                                 uint32_t *chooser, const char **file,
                                                 uint32_t *line);

/** Gives the name of the property or the monitor that a fault is about, or NULL. @lends{result}
 * @since 1.3 */
KSYNC_API ksync_status ksync_result_fault_property(const ksync_result *result, uint32_t fault,
                                                   const char **name);

/** Counts the warnings: those of the system, and those on a "safe" that says little, because a
 * process never moves or nothing is sent. @reads @since 1.2 */
KSYNC_API ksync_status ksync_result_warning_count(const ksync_result *result, uint32_t *count);

/** Gives a warning, as ksync_system_warning() does. @lends{result} @since 1.2 */
KSYNC_API ksync_status ksync_result_warning(const ksync_result *result, uint32_t warning,
                                            const char **file, uint32_t *line,
                                            const char **message);

/** Counts the notes: on the queues, on how the model was read, and on what was not checked. @reads
 * @since 1.1 */
KSYNC_API ksync_status ksync_result_note_count(const ksync_result *result, uint32_t *count);

/** Gives a note. @lends{result} @since 1.1 */
KSYNC_API ksync_status ksync_result_note(const ksync_result *result, uint32_t note,
                                         const char **text);

/** Gives what ksync_find_capacity() found. The system @p needs the least c such that it is safe
 * with room for c or more in each queue; that is #KSYNC_NONE unless the verdict is finite, and is
 * known to be @p at_least some number. The @p peak is the greatest length of a queue that never
 * fills: #KSYNC_UNBOUNDED if there is none, and #KSYNC_NONE if a fixed effort did not find it.
 * @reads @since 1.2 */
KSYNC_API ksync_status ksync_result_needs(const ksync_result *result, uint32_t *needs,
                                          uint32_t *at_least, uint32_t *peak);

/** Counts the queues that ksync_find_capacity() found to be written to. @reads @since 1.2 */
KSYNC_API ksync_status ksync_result_queue_count(const ksync_result *result, uint32_t *count);

/** Describes one of those queues, with its @p name for ksync_options_add_capacity(). The system is
 * safe if every queue has the room that it @p needs. If that size @p is_least, it cannot be lowered
 * while the others stay. For the first few unbounded peaks, @p growth is an execution whose loop
 * fills the queue; else it is NULL. @lends{result} @since 1.2 */
KSYNC_API ksync_status ksync_result_queue(const ksync_result *result, uint32_t queue,
                                          const char **name, uint32_t *needs, ksync_bool *is_least,
                                          uint32_t *peak, const ksync_msc **growth);

/** Gives the degree if the verdict is #KSYNC_VERDICT_FINITE, else 0. @reads */
KSYNC_API ksync_status ksync_result_degree(const ksync_result *result, uint64_t *degree);

/** Gives a number that the degree is known to reach, whatever the verdict. @reads */
KSYNC_API ksync_status ksync_result_lower_bound(const ksync_result *result, uint64_t *bound);

/** Makes the witness of an unbounded exchange with its repeatable part taken @p times times, at
 * least once. A witness without such a part is an invalid argument.
 * @fails #KSYNC_ERROR_TOO_LARGE past 2^26 messages. @gives{witness,ksync_msc_free} */
KSYNC_API ksync_status ksync_result_repeat_witness(const ksync_result *result, uint32_t times,
                                                   ksync_msc **witness);

/** Gives the index of the bad state that a query reached, or #KSYNC_NONE.
 * @reads */
KSYNC_API ksync_status ksync_result_bad_state(const ksync_result *result, uint32_t *bad_state);

/** Counts the #KSYNC_SOMETIMES properties that were found to be true. @reads @since 1.3 */
KSYNC_API ksync_status ksync_result_example_count(const ksync_result *result, uint32_t *count);

/** Gives the name of one such property, with an execution after which it is true. @lends{result}
 * @since 1.3 */
KSYNC_API ksync_status ksync_result_example(const ksync_result *result, uint32_t example,
                                            const char **name, const ksync_msc **execution);

/** What settled a question: a #ksync_engine_value. @since 1.1 */
typedef int32_t ksync_engine;

/** The values of #ksync_engine. @since 1.1 */
enum ksync_engine_value {
    KSYNC_ENGINE_NONE = 0,      /**< Nothing has. */
    KSYNC_ENGINE_MACHINES = 1,  /**< It can be read off the machines, without a search. */
    KSYNC_ENGINE_EXCHANGES = 2, /**< The search over prime exchanges. */
    KSYNC_ENGINE_QUEUES = 3,    /**< The search on real queues. */
    KSYNC_ENGINE_WINDOWS = 4,   /**< The window abstraction and its game. */
    KSYNC_ENGINE_REACTIONS = 5, /**< The search over reactions. @since 1.3 */
    KSYNC_ENGINE_ACTORS = 6     /**< The search that runs actors on demand. @since 1.3 */
};

/** Returns an engine's name, such as "windows", or "invalid". @constant @since 1.1 */
KSYNC_API const char *ksync_engine_name(ksync_engine engine);

/** Tells whether a kind of fault @p occurs: yes or no, with the engine that showed it, or unknown,
 * with the reason. A kind that the query does not look for is unknown. @reads @since 1.1 */
KSYNC_API ksync_status ksync_result_kind(const ksync_result *result, ksync_fault kind,
                                         ksync_verdict *occurs, ksync_engine *engine,
                                         ksync_reason *reason);

/** Gives the queues that the answer is for, and the engine that gave it. If faults or targets are
 * left unsettled, none of them occurs with queues of up to @p searched_length messages. For any
 * other result that length is 0. @reads @since 1.1 */
KSYNC_API ksync_status ksync_result_method(const ksync_result *result, ksync_queues *queues,
                                           ksync_engine *engine, uint32_t *searched_length);

/** Gives how deep a search got that left faults or targets unsettled: no execution of up to
 * @p depth moves shows one. For any other result it gives 0. @reads @since 1.2 */
KSYNC_API ksync_status ksync_result_searched_depth(const ksync_result *result, uint32_t *depth);

/** For a model, gives how many calls of its handlers were remembered, and the actor in which the
 * most states were met. Else it gives 0 and NULL. @lends{result} @since 1.3 */
KSYNC_API ksync_status ksync_result_handlers(const ksync_result *result, uint64_t *calls,
                                             const char **largest_actor, uint32_t *states);

/** Gives the nodes stored, the most working memory in bytes, and the wall-clock time. @reads */
KSYNC_API ksync_status ksync_result_statistics(const ksync_result *result, uint64_t *nodes,
                                               uint64_t *peak_memory, double *seconds);

/** @} */

/**
 * @defgroup reports Reports
 * Answers as the program prints them. Characters that would reorder the text are escaped.
 * @since 1.2
 * @{
 */

/** How to write a report: a #ksync_style_value. */
typedef int32_t ksync_style;

/** The values of #ksync_style. */
enum ksync_style_value {
    KSYNC_STYLE_TEXT = 0, /**< For people. The wording may change. */
    KSYNC_STYLE_JSON = 1  /**< One value, on one line without its end. */
};

/** Takes the next @p size bytes of a report. Return 0 to go on, or 1 to cancel. */
typedef ksync_bool (*ksync_sink)(void *data, const char *bytes, uint64_t size);

/** Writes the verdict, its evidence, the warnings and the notes. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_result_report(const ksync_result *result, ksync_style style,
                                           char **text);

/** As ksync_result_report(), but in pieces, which needs little memory however long the witnesses
 * are. @fails #KSYNC_ERROR_CANCELLED if @p sink asks for that. @reads */
KSYNC_API ksync_status ksync_result_stream_report(const ksync_result *result, ksync_style style,
                                                  ksync_sink sink, void *data);

/** Lists an execution, step by step or as a JSON array of events. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_msc_report(const ksync_msc *msc, ksync_style style, char **text);

/** @} */

/**
 * @defgroup story The story of a witness
 * The witness of a fault or a target also tells every move, where each process ends up, and what is
 * left in the queues. A copy keeps all that, until an event is added. Other charts have no story.
 * See verify.c.
 * @since 1.1
 * @{
 */

/** Counts the steps, the endings and the queues that are not left empty. @reads */
KSYNC_API ksync_status ksync_msc_story_size(const ksync_msc *msc, uint32_t *steps,
                                            uint32_t *endings, uint32_t *leftovers);

/** Describes a move: who makes it, the state that it leads to, its event or #KSYNC_NONE if it is
 * silent, and where it was written, or NULL and 0. @lends{msc} */
KSYNC_API ksync_status ksync_msc_step(const ksync_msc *msc, uint32_t step, const char **process,
                                      const char **state, uint32_t *event, const char **file,
                                      uint32_t *line);

/** For a silent step that is a send on a lossy channel, gives the message that it loses. For any
 * other it gives NULL and #KSYNC_NONE. @lends{msc} */
KSYNC_API ksync_status ksync_msc_step_loss(const ksync_msc *msc, uint32_t step,
                                           const char **message, uint32_t *channel);

/** Gives the state that a process ends in, a remark such as "waits for m from p" that may be empty,
 * and whether it is part of what the witness shows. @lends{msc} */
KSYNC_API ksync_status ksync_msc_ending(const ksync_msc *msc, uint32_t ending, const char **process,
                                        const char **state, const char **remark,
                                        ksync_bool *at_fault);

/** For a state whose name the reader made up, as in types and Scribble, gives the line of its first
 * move. Else it gives 0. @reads @since 1.2 */
KSYNC_API ksync_status ksync_msc_ending_line(const ksync_msc *msc, uint32_t ending, uint32_t *line);

/** For a step of a program, gives the @p action of a silent move and the fields that it @p changes.
 * Either may be NULL. @lends{msc} @since 1.2 */
KSYNC_API ksync_status ksync_msc_step_effect(const ksync_msc *msc, uint32_t step,
                                             const char **action, const char **changes);

/** What a step of a model's witness is: a #ksync_step_kind_value. @since 1.3 */
typedef int32_t ksync_step_kind;

/** The values of #ksync_step_kind. The sends of a handler follow its step. @since 1.3 */
enum ksync_step_kind_value {
    KSYNC_STEP_MOVE = 0,      /**< A move of a machine, which has no data. */
    KSYNC_STEP_START = 1,     /**< An actor starts. */
    KSYNC_STEP_RECEIVE = 2,   /**< It takes a message. */
    KSYNC_STEP_ACTION = 3,    /**< It takes an action. */
    KSYNC_STEP_SEND = 4,      /**< It sends a message, or its watcher is sent a notice. */
    KSYNC_STEP_LOSS = 5,      /**< It sends a message, which is lost. */
    KSYNC_STEP_DUPLICATE = 6, /**< It gets a message again. */
    KSYNC_STEP_CRASH = 7,     /**< It crashes. */
    KSYNC_STEP_RESTART = 8,   /**< It comes back, and has yet to start. */
    KSYNC_STEP_DROP = 9       /**< It is down, and loses a message that waits for it. */
};

/** Returns the name of a kind of step, such as "loss", or "invalid". @constant @since 1.3 */
KSYNC_API const char *ksync_step_kind_name(ksync_step_kind kind);

/** Gives the kind of a step, the other actor of its message, and the bytes of that message and of
 * the state that it leads to. What it lacks is NULL, and so is the message of a notice that an
 * actor is down. @lends{msc} @since 1.3 */
KSYNC_API ksync_status ksync_msc_step_data(const ksync_msc *msc, uint32_t step,
                                           ksync_step_kind *kind, const char **peer,
                                           const void **message, uint64_t *message_size,
                                           const void **state, uint64_t *state_size);

/** Counts the events that actors announce to the monitors. @reads @since 1.3 */
KSYNC_API ksync_status ksync_msc_announcement_count(const ksync_msc *msc, uint32_t *count);

/** Describes one announcement: the step that announces it, its name and its bytes. @lends{msc}
 * @since 1.3 */
KSYNC_API ksync_status ksync_msc_announcement(const ksync_msc *msc, uint32_t announcement,
                                              uint32_t *step, const char **name, const void **event,
                                              uint64_t *size);

/** If a process ends up waiting for room, gives the first message that it is to send, and that
 * queue's name for ksync_options_add_capacity(). Else it gives NULL. @lends{msc} @since 1.2 */
KSYNC_API ksync_status ksync_msc_ending_blocked(const ksync_msc *msc, uint32_t ending,
                                                const char **message, const char **queue);

/** Gives the @p count steps from @p first on that can be repeated for ever, if any. @reads
 * @since 1.2 */
KSYNC_API ksync_status ksync_msc_loop(const ksync_msc *msc, uint32_t *first, uint32_t *count);

/** Gives the step after which a fault is certain: no continuation gets to where it cannot come. It
 * is the first for which a short search shows that. It is #KSYNC_NONE if the fault is certain from
 * the start, and for a target, a bad state or any fault of a model of actors. It is the number of
 * steps if what makes it certain is the choice of a send that then waits for room. @reads
 * @since 1.2 */
KSYNC_API ksync_status ksync_msc_turning_point(const ksync_msc *msc, uint32_t *step);

/** Names a queue that is not left empty, and lists its first messages. All of them are the chart's
 * unmatched sends, but for those that vanish in a model of actors. @lends{msc} */
KSYNC_API ksync_status ksync_msc_leftover(const ksync_msc *msc, uint32_t leftover,
                                          const char **queue, const char **contents,
                                          uint32_t *length);

/** @} */

/**
 * @defgroup inspect Looking into a system
 * Processes, states and transitions are numbered from 0.
 * @since 1.0
 * @{
 */

/** What a transition or an event does: a #ksync_action_value. */
typedef int32_t ksync_action;

/** The values of #ksync_action. */
enum ksync_action_value {
    KSYNC_ACTION_SEND = 0,    /**< Appends a message to a queue of the peer. */
    KSYNC_ACTION_RECEIVE = 1, /**< Takes the first message of a queue. */
    KSYNC_ACTION_SILENT = 2   /**< Changes the state and nothing else. */
};

/** Counts the processes. @reads */
KSYNC_API ksync_status ksync_system_process_count(const ksync_system *system, uint32_t *count);

/** Describes a process. @lends{system} */
KSYNC_API ksync_status ksync_system_process(const ksync_system *system, uint32_t process,
                                            const char **name, uint32_t *initial_state,
                                            uint32_t *state_count, uint32_t *transition_count);

/** Finds a process by name, or gives #KSYNC_NONE. @reads */
KSYNC_API ksync_status ksync_system_find_process(const ksync_system *system, const char *name,
                                                 uint32_t *process);

/** Gives the name of a state. @lends{system} */
KSYNC_API ksync_status ksync_system_state_name(const ksync_system *system, uint32_t process,
                                               uint32_t state, const char **name);

/** Finds a state of a process by its name, or that of a `rec` variable, or gives #KSYNC_NONE.
 * @reads */
KSYNC_API ksync_status ksync_system_find_state(const ksync_system *system, uint32_t process,
                                               const char *name, uint32_t *state);

/** Describes a transition; they are sorted by source state. @p peer is #KSYNC_NONE for a receive
 * from any sender and for a silent move, whose @p message is NULL. @lends{system} */
KSYNC_API ksync_status ksync_system_transition(const ksync_system *system, uint32_t process,
                                               uint32_t transition, uint32_t *source,
                                               ksync_action *action, uint32_t *peer,
                                               const char **message, uint32_t *target);

/** Counts the reader's notes: the places where it had to interpret the file. @reads */
KSYNC_API ksync_status ksync_system_note_count(const ksync_system *system, uint32_t *count);

/** Gives one of the reader's notes. @lends{system} */
KSYNC_API ksync_status ksync_system_note(const ksync_system *system, uint32_t note,
                                         const char **text);

/** Counts the warnings: things that are legal, but likely to be slips. @reads @since 1.1 */
KSYNC_API ksync_status ksync_system_warning_count(const ksync_system *system, uint32_t *count);

/** Gives a warning; they are sorted by place. @p file is NULL and @p line 0 where there is none.
 * @lends{system} @since 1.1 */
KSYNC_API ksync_status ksync_system_warning(const ksync_system *system, uint32_t warning,
                                            const char **file, uint32_t *line,
                                            const char **message);

/** Finds a process and a state of it by name. A NULL @p state_name is its initial state. A name
 * that the system lacks is an invalid argument, and the error suggests the nearest. @reads
 * @since 1.1 */
KSYNC_API ksync_status ksync_system_look_up(const ksync_system *system, const char *process_name,
                                            const char *state_name, uint32_t *process,
                                            uint32_t *state, ksync_error **error);

/** Gives where a transition was written, or NULL and 0. @lends{system} @since 1.1 */
KSYNC_API ksync_status ksync_system_transition_source(const ksync_system *system, uint32_t process,
                                                      uint32_t transition, const char **file,
                                                      uint32_t *line);

/** Gives the channel of a transition and its message there, or #KSYNC_NONE and NULL. In a system
 * with channels, ksync_system_transition() tells what it becomes under mailboxes, where a receive
 * stands once for each writer. @lends{system} @since 1.1 */
KSYNC_API ksync_status ksync_system_transition_channel(const ksync_system *system, uint32_t process,
                                                       uint32_t transition, uint32_t *channel,
                                                       const char **message, ksync_bool *lossy);

/** Gives the queues that the system was written for: channels for an scm file, pairs for any other
 * file, and for a system that was built, those of its builder. @reads @since 1.1 */
KSYNC_API ksync_status ksync_system_queues(const ksync_system *system, ksync_queues *queues);

/** Tests whether a system can run on some queues; the default ones are mailboxes.
 * @fails #KSYNC_ERROR_UNSUPPORTED for channels if it has none, and for other queues if a channel is
 * lossy or has several readers. So does every call that needs those queues. @reads @since 1.1 */
KSYNC_API ksync_status ksync_system_check_queues(const ksync_system *system, ksync_queues queues,
                                                 ksync_error **error);

/** Tells whether a state is final: one in which its process may wait for ever. @reads @since 1.1 */
KSYNC_API ksync_status ksync_system_is_final(const ksync_system *system, uint32_t process,
                                             uint32_t state, ksync_bool *is_final);

/** Tells whether a state is an error: reaching it is a bad state. @reads @since 1.2 */
KSYNC_API ksync_status ksync_system_is_error(const ksync_system *system, uint32_t process,
                                             uint32_t state, ksync_bool *is_error);

/** @} */

/**
 * @defgroup builder Builders
 * Add the processes first, then their transitions. States and messages come into being when they
 * are first named. An unknown process or a bad name is an invalid argument, and too many processes,
 * states or transitions give #KSYNC_ERROR_TOO_LARGE. A failed call adds no transition.
 * @since 1.0
 * @{
 */

/** A system under construction. */
typedef struct ksync_builder ksync_builder;

/** Makes an empty builder. @gives{builder,ksync_builder_free} */
KSYNC_API ksync_status ksync_builder_new(ksync_builder **builder);

/** Frees a builder. @frees */
KSYNC_API void ksync_builder_free(ksync_builder *builder);

/** Adds a process. A name that is taken is an invalid argument. @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_process(ksync_builder *builder, const char *process,
                                                 const char *initial_state, ksync_error **error);

/** Adds a state, which is only needed for one that no transition names. @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_state(ksync_builder *builder, const char *process,
                                               const char *state, ksync_error **error);

/** Lets @p process go from @p source to @p target by sending. @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_send(ksync_builder *builder, const char *process,
                                              const char *source, const char *receiver,
                                              const char *message, const char *target,
                                              ksync_error **error);

/** Lets @p process go from @p source to @p target by receiving. A NULL @p sender is any sender.
 * @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_receive(ksync_builder *builder, const char *process,
                                                 const char *source, const char *sender,
                                                 const char *message, const char *target,
                                                 ksync_error **error);

/** Lets @p process go from @p source to @p target silently. @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_silent(ksync_builder *builder, const char *process,
                                                const char *source, const char *target,
                                                ksync_error **error);

/** Lets @p process wait in @p state for ever. @changes{builder} @since 1.1 */
KSYNC_API ksync_status ksync_builder_add_final_state(ksync_builder *builder, const char *process,
                                                     const char *state, ksync_error **error);

/** Makes it a bad state for @p process to reach @p state. @changes{builder} @since 1.2 */
KSYNC_API ksync_status ksync_builder_add_error_state(ksync_builder *builder, const char *process,
                                                     const char *state, ksync_error **error);

/** Who chooses among the moves of a state, where queues can be full: a #ksync_choice_value.
 * @since 1.2 */
typedef int32_t ksync_choice;

/** The values of #ksync_choice. @since 1.2 */
enum ksync_choice_value {
    /** The process picks a send, and then waits for room. The default in a state without receives.
     */
    KSYNC_CHOICE_DECIDE = 0,
    /** It takes any move that is possible, like Go's `select`. The default in any other state. */
    KSYNC_CHOICE_SELECT = 1
};

/** Says who chooses in a state. @changes{builder} @since 1.2 */
KSYNC_API ksync_status ksync_builder_add_choice(ksync_builder *builder, const char *process,
                                                const char *state, ksync_choice choice,
                                                ksync_error **error);

/** Gives the system a capacity of its own, as ksync_options_add_capacity() does for one call.
 * @changes{builder} @since 1.2 */
KSYNC_API ksync_status ksync_builder_add_capacity(ksync_builder *builder, const char *queue,
                                                  uint32_t size, ksync_bool or_more,
                                                  ksync_error **error);

/** Lets @p process send on a channel; they are numbered from 0. A system has either channels or
 * moves that name a peer. @changes{builder} @since 1.1 */
KSYNC_API ksync_status ksync_builder_add_channel_send(ksync_builder *builder, const char *process,
                                                      const char *source, uint32_t channel,
                                                      const char *message, const char *target,
                                                      ksync_error **error);

/** Lets @p process receive from a channel. @changes{builder} @since 1.1 */
KSYNC_API ksync_status ksync_builder_add_channel_receive(ksync_builder *builder,
                                                         const char *process, const char *source,
                                                         uint32_t channel, const char *message,
                                                         const char *target, ksync_error **error);

/** Lets a channel lose any message as it is sent. @changes{builder} @since 1.1 */
KSYNC_API ksync_status ksync_builder_add_lossy_channel(ksync_builder *builder, uint32_t channel,
                                                       ksync_error **error);

/** Sets the system's own queues. They are pairs by default, and channels if it has any.
 * @changes{builder} @since 1.1 */
KSYNC_API ksync_status ksync_builder_set_queues(ksync_builder *builder, ksync_queues queues);

/** Makes a system from what was added so far; the builder stays usable. A builder without a
 * process is an invalid argument. @gives{system,ksync_system_free} */
KSYNC_API ksync_status ksync_builder_build(const ksync_builder *builder, ksync_system **system,
                                           ksync_error **error);

/** @} */

/**
 * @defgroup programs Programs
 * A process with variables is a first state and some callbacks, which the library unfolds into a
 * machine. A state is a string of bytes that the caller lays out, and equal bytes are one state.
 * The library copies it, and aligns its copy for any integer. A callback must depend on its
 * arguments alone, and is sometimes asked again to check that. It runs on the thread that unfolds,
 * and any status but #KSYNC_OK ends the unfolding. See program.c.
 * @since 1.2
 * @{
 */

/** Collects the answer of a callback, and lasts for that one call. It remembers a failure, so the
 * callback need not pass on the statuses of its functions. */
typedef struct ksync_moves ksync_moves;

/** Lists the sends and silent moves of a state, and marks it. */
typedef ksync_status (*ksync_step_callback)(void *data, const void *state, uint64_t size,
                                            ksync_moves *moves);

/** Gives the states after a message by ksync_moves_go(); with none, the message stays in its queue.
 * It may be asked of any message that is sent to this process, even if the two never meet. */
typedef ksync_status (*ksync_receive_callback)(void *data, const void *state, uint64_t size,
                                               const char *sender, const char *message,
                                               ksync_moves *moves);

/** Gives a state's name, which must last until the next callback, or NULL for a number. Of a list
 * such as "votes=2, term=1", a witness shows what each step changed. */
typedef const char *(*ksync_spell_callback)(void *data, const void *state, uint64_t size);

/** Bits for ksync_moves_mark(). */
enum ksync_trait_value {
    KSYNC_TRAIT_FINAL = 1,   /**< The process may wait there for ever. */
    KSYNC_TRAIT_WAITING = 2, /**< It has not ended there, even if it has no move. */
    KSYNC_TRAIT_BUSY = 4,    /**< It receives nothing there, so that need not be asked. */
    KSYNC_TRAIT_SELECTS = 8, /**< See #KSYNC_CHOICE_SELECT. */
    /** It needs a message. Sends and silent moves between such states, as when it retries, do not
     * keep it from being stuck. @since 1.3 */
    KSYNC_TRAIT_AWAITS = 16
};

/** Adds a process that starts in @p state. @p receive and @p spell may be NULL. @p data stays the
 * caller's. Other processes can name it as a peer. @changes{builder} */
KSYNC_API ksync_status ksync_builder_add_program(ksync_builder *builder, const char *process,
                                                 const void *state, uint64_t size,
                                                 ksync_step_callback step,
                                                 ksync_receive_callback receive,
                                                 ksync_spell_callback spell, void *data,
                                                 ksync_error **error);

/**
 * As ksync_builder_build(), for a builder that may have programs. If they do not come to an end by
 * themselves, they are unfolded until the rest is shown to be out of reach, on the builder's
 * queues. The system may then hold only the states and messages that meet there, and ksync_verify()
 * refuses to run it on another network. If a variable keeps growing but an error state is met, the
 * system is what was met, in which queries can find that fault and prove nothing.
 * @fails #KSYNC_ERROR_TOO_LARGE for a variable that keeps growing, #KSYNC_ERROR_INVALID_ARGUMENT
 * for a send to an unknown process that can be reached or a callback that answers differently, and
 * a callback's own status. @limited @gives{system,ksync_system_free}
 */
KSYNC_API ksync_status ksync_builder_unfold(const ksync_builder *builder,
                                            const ksync_options *options, ksync_system **system,
                                            ksync_error **error);

/** Adds a send, in the step callback. @changes{moves} */
KSYNC_API ksync_status ksync_moves_send(ksync_moves *moves, const char *receiver,
                                        const char *message, const void *next, uint64_t size);

/** Adds a silent move, or in the receive callback that receive. @p action may be NULL, or say what
 * a silent move does, such as "times out". @changes{moves} */
KSYNC_API ksync_status ksync_moves_go(ksync_moves *moves, const char *action, const void *next,
                                      uint64_t size);

/** Gives the state bits of #ksync_trait_value, in the step callback. @changes{moves} */
KSYNC_API ksync_status ksync_moves_mark(ksync_moves *moves, uint32_t traits);

/** Makes the state an error state, in the step callback. @changes{moves} */
KSYNC_API ksync_status ksync_moves_error(ksync_moves *moves, const char *cause);

/** Says where the moves that follow were written, for witnesses and errors. @p file may be NULL.
 * @changes{moves} */
KSYNC_API ksync_status ksync_moves_source(ksync_moves *moves, const char *file, uint32_t line);

/** Checks the limits and reports progress, for a callback that takes long and should return unless
 * this gives #KSYNC_OK. @p memory is the bytes that the callbacks hold, which count towards the
 * limit. @changes{moves} @since 1.3 */
KSYNC_API ksync_status ksync_moves_poll(ksync_moves *moves, uint64_t memory);

/** Copies a system and adds a warning, which its results repeat, such as a doubt about the program
 * that it was made from. @p file may be NULL, and @p line 0. @gives{copy,ksync_system_free}
 * @since 1.3 */
KSYNC_API ksync_status ksync_system_with_warning(const ksync_system *system, const char *file,
                                                 uint32_t line, const char *message,
                                                 ksync_system **copy);

/** @} */

/**
 * @defgroup model Models of actors
 * An actor is a first state and a handler. A state, a message or an event is a string of bytes that
 * the caller lays out, and equal bytes are one value. The library copies them, and aligns its
 * copies for any integer. Actors are numbered from 0 as they are added, and so are the monitors,
 * and the actions of each actor.
 *
 * A model only describes. A query calls a handler when it first reaches a state with a message, and
 * remembers the answer. To show that a message no longer matters, it may also try one on a state
 * that it never meets. So a callback must depend on its arguments alone, and is sometimes asked
 * again to check that. It runs on the thread of the query, and any status but #KSYNC_OK ends the
 * query. Its data stays the caller's. See paxos.c.
 * @since 1.3
 * @{
 */

/** Collects the answer of a handler, and lasts for that one call. It remembers a failure, so the
 * handler need not pass on the statuses of its functions. */
typedef struct ksync_turn ksync_turn;

/** The configuration that a predicate is asked of. It lasts for that one call, and remembers a
 * failure. The library remembers the answer for all configurations in which the same reads give the
 * same values. */
typedef struct ksync_world ksync_world;

/** Why a handler is called: a #ksync_cause_value. */
typedef int32_t ksync_cause;

/** The values of #ksync_cause. */
enum ksync_cause_value {
    KSYNC_CAUSE_START = 0,   /**< The actor starts, at first or after a restart. */
    KSYNC_CAUSE_MESSAGE = 1, /**< It has a message from the actor `source`. */
    KSYNC_CAUSE_DOWN = 2,    /**< The actor `source`, which it watches, has stopped or crashed. */
    KSYNC_CAUSE_ACTION = 3,  /**< It may take its action number `source`. */
    /** It has crashed in this state, and may only say in which it comes back. With no outcome, that
     * is its first state. */
    KSYNC_CAUSE_RESTART = 4,
    /** The actor `source` announces an event to this monitor, which may only change its state or
     * fail. */
    KSYNC_CAUSE_EVENT = 5
};

/**
 * Says what the actor or monitor @p self does in a state. It lists sends, events and watches, and
 * ends that outcome with ksync_turn_become() or one of the four calls after it. Further outcomes
 * are alternatives. An outcome that is left open keeps the state, so a handler that calls nothing
 * drops its message, or does not take its action. @p message is NULL if there is none.
 */
typedef ksync_status (*ksync_handler)(void *data, uint32_t self, const void *state, uint64_t size,
                                      ksync_cause cause, uint32_t source, const void *message,
                                      uint64_t message_size, ksync_turn *turn);

/** Bits that go with a state. */
enum ksync_standing_value {
    KSYNC_WAITS = 1, /**< It needs something to happen, and starves if that cannot. */
    KSYNC_STOPS = 2  /**< The actor ends once its sends are out. Not for a first state. */
};

/** When an action can be taken: a #ksync_timing_value. */
typedef int32_t ksync_timing;

/** The values of #ksync_timing. */
enum ksync_timing_value {
    KSYNC_SPONTANEOUS = 0, /**< At any moment. */
    KSYNC_WHEN_IDLE = 1,   /**< Only while nothing can start, be sent or be received. */
    KSYNC_MISHAP = 2       /**< At any moment, but nobody may count on it. */
};

/** When a property must hold: a #ksync_modality_value. */
typedef int32_t ksync_modality;

/** The values of #ksync_modality. */
enum ksync_modality_value {
    KSYNC_ALWAYS = 0,    /**< In every configuration that can be reached. */
    KSYNC_SOMETIMES = 1, /**< In at least one. */
    KSYNC_EVENTUALLY = 2 /**< For good, after some sure continuation of each. */
};

/** Tells whether a property @p holds. */
typedef ksync_status (*ksync_predicate)(void *data, ksync_world *world, ksync_bool *holds);

/** Gives a number for one field of an actor's state. Different values need different numbers. */
typedef ksync_status (*ksync_field_callback)(void *data, uint32_t actor, const void *state,
                                             uint64_t size, uint32_t field, uint64_t *value);

/** What a string of bytes stands for: a #ksync_subject_value. */
typedef int32_t ksync_subject;

/** The values of #ksync_subject. */
enum ksync_subject_value {
    KSYNC_SUBJECT_STATE = 0,   /**< A state of the actor `owner`. */
    KSYNC_SUBJECT_MESSAGE = 1, /**< A message to the actor `owner`. */
    KSYNC_SUBJECT_EVENT = 2,   /**< An event of the actor `owner`. */
    KSYNC_SUBJECT_MONITOR = 3  /**< A state of the monitor `owner`. */
};

/** Gives a name, which must last until the next callback, or NULL for a number. Of a state such as
 * "votes=2, term=1", a witness shows what each step changed. */
typedef const char *(*ksync_describe_callback)(void *data, ksync_subject subject, uint32_t owner,
                                               const void *bytes, uint64_t size);

/** Makes a model without actors, on a reliable FIFO network. @gives{model,ksync_model_free} */
KSYNC_API ksync_status ksync_model_new(ksync_model **model);

/** Frees a model. @frees */
KSYNC_API void ksync_model_free(ksync_model *model);

/** Adds an actor. @p standing is 0 or #KSYNC_WAITS. A name that is taken is an invalid argument.
 * @changes{model} */
KSYNC_API ksync_status ksync_model_add_actor(ksync_model *model, const char *name,
                                             const void *state, uint64_t size, uint32_t standing,
                                             ksync_handler handler, void *data,
                                             ksync_error **error);

/** Gives an actor a step of its own, such as "times out". @changes{model} */
KSYNC_API ksync_status ksync_model_add_action(ksync_model *model, uint32_t actor, const char *name,
                                              ksync_timing timing, ksync_error **error);

/** Adds a monitor, as an actor is added. It hears each event within the step that announces it.
 * @changes{model} */
KSYNC_API ksync_status ksync_model_add_monitor(ksync_model *model, const char *name,
                                               const void *state, uint64_t size, uint32_t standing,
                                               ksync_handler handler, void *data,
                                               ksync_error **error);

/** Adds a property. @changes{model} */
KSYNC_API ksync_status ksync_model_add_property(ksync_model *model, const char *name,
                                                ksync_modality modality, ksync_predicate predicate,
                                                void *data, ksync_error **error);

/** Sets the bits of #ksync_network_value for all sends. @changes{model} */
KSYNC_API ksync_status ksync_model_set_network(ksync_model *model, uint32_t network);

/** Lets an actor crash at any moment, also between two sends. @changes{model} */
KSYNC_API ksync_status ksync_model_let_crash(ksync_model *model, uint32_t actor);

/** Sets how many crashes an execution may have, which is 1 at first. With @p restart, an actor
 * comes back, and mail that waits meanwhile may be lost. Else its mail vanishes. @changes{model} */
KSYNC_API ksync_status ksync_model_set_crashes(ksync_model *model, uint32_t at_most,
                                               ksync_bool restart);

/** Sets the callback that names values in witnesses, or removes it if NULL. @changes{model} */
KSYNC_API ksync_status ksync_model_set_describer(ksync_model *model,
                                                 ksync_describe_callback callback, void *data);

/** Sets the callback behind ksync_world_field(), or removes it if NULL. @changes{model} */
KSYNC_API ksync_status ksync_model_set_fields(ksync_model *model, ksync_field_callback callback,
                                              void *data);

/** Adds a send. @p network has bits of #ksync_network_value, which are added to the model's.
 * @changes{turn} */
KSYNC_API ksync_status ksync_turn_send(ksync_turn *turn, uint32_t receiver, const void *message,
                                       uint64_t size, uint32_t network);

/** Adds an event for the monitors. @changes{turn} */
KSYNC_API ksync_status ksync_turn_announce(ksync_turn *turn, const void *event, uint64_t size);

/** Asks for one #KSYNC_CAUSE_DOWN once @p actor has stopped or crashed. It comes behind that
 * actor's ordered messages. @changes{turn} */
KSYNC_API ksync_status ksync_turn_watch(ksync_turn *turn, uint32_t actor);

/** Says where the sends and outcomes that follow were written, for witnesses and errors. @p file
 * may be NULL. @changes{turn} */
KSYNC_API ksync_status ksync_turn_source(ksync_turn *turn, const char *file, uint32_t line);

/** Ends an outcome in a state, with bits of #ksync_standing_value. @changes{turn} */
KSYNC_API ksync_status ksync_turn_become(ksync_turn *turn, const void *state, uint64_t size,
                                         uint32_t standing);

/** Ends an outcome as a bad state, as when an assertion fails. @changes{turn} */
KSYNC_API ksync_status ksync_turn_fail(ksync_turn *turn, const char *cause);

/** Undoes an outcome. Its message stays, and holds up its queue. @changes{turn} */
KSYNC_API ksync_status ksync_turn_defer(ksync_turn *turn);

/** Undoes an outcome. Its message stays, and those behind it are tried. @changes{turn} */
KSYNC_API ksync_status ksync_turn_stash(ksync_turn *turn);

/** Ends an outcome as a slip in the model itself. If an execution gets there, the query fails with
 * #KSYNC_ERROR_INVALID_ARGUMENT and this cause. @changes{turn} */
KSYNC_API ksync_status ksync_turn_refuse(ksync_turn *turn, const char *cause);

/** As ksync_moves_poll(), for a handler. @changes{turn} */
KSYNC_API ksync_status ksync_turn_poll(ksync_turn *turn, uint64_t memory);

/** Gives the state of an actor. It lasts as long as the query. @changes{world} */
KSYNC_API ksync_status ksync_world_state(ksync_world *world, uint32_t actor, const void **state,
                                         uint64_t *size);

/** Gives one field of that state, by the model's callback for fields. A predicate that reads less
 * is called less often. @changes{world} */
KSYNC_API ksync_status ksync_world_field(ksync_world *world, uint32_t actor, uint32_t field,
                                         uint64_t *value);

/** Tells whether an actor has crashed, and has not come back. @changes{world} */
KSYNC_API ksync_status ksync_world_is_crashed(ksync_world *world, uint32_t actor,
                                              ksync_bool *is_crashed);

/** Counts the messages that wait in queues or are yet to be sent. Reading the mail turns some
 * reductions off. @changes{world} */
KSYNC_API ksync_status ksync_world_mail_count(ksync_world *world, uint32_t *count);

/** Gives one of those messages. @p message is NULL for the notice that its sender is down.
 * @changes{world} */
KSYNC_API ksync_status ksync_world_mail(ksync_world *world, uint32_t index, uint32_t *sender,
                                        uint32_t *receiver, const void **message, uint64_t *size);

/** @} */

/**
 * @defgroup target Targets
 * @since 1.0
 * @{
 */

/** Makes a target that names no process. @gives{target,ksync_target_free} */
KSYNC_API ksync_status ksync_target_new(ksync_target **target);

/** Frees a target. @frees */
KSYNC_API void ksync_target_free(ksync_target *target);

/** Allows @p state for @p process. Several states for one process are alternatives.
 * @changes{target} */
KSYNC_API ksync_status ksync_target_add(ksync_target *target, const char *process,
                                        const char *state);

/** Also asks for certain contents of the channels, as the `with` part of an scm bad state does:
 * @code a.(a|b)^+.#._ @endcode
 * has a and then more of a and b on channel 0, and nothing on channel 1. A query finds a malformed
 * condition an invalid argument. @changes{target} @since 1.1 */
KSYNC_API ksync_status ksync_target_set_condition(ksync_target *target, const char *condition);

/** Copies a system, and makes each state that @p states allows a final one. A name that the system
 * lacks is an invalid argument. @gives{copy,ksync_system_free} @since 1.1 */
KSYNC_API ksync_status ksync_system_with_final_states(const ksync_system *system,
                                                      const ksync_target *states,
                                                      ksync_system **copy, ksync_error **error);

/** Copies a system, and makes each state that @p states allows an error state.
 * @gives{copy,ksync_system_free} @since 1.2 */
KSYNC_API ksync_status ksync_system_with_error_states(const ksync_system *system,
                                                      const ksync_target *states,
                                                      ksync_system **copy, ksync_error **error);

/** Counts the pairs of a process and a state. @reads */
KSYNC_API ksync_status ksync_target_pair_count(const ksync_target *target, uint32_t *count);

/** Gives one pair. @lends{target} */
KSYNC_API ksync_status ksync_target_pair(const ksync_target *target, uint32_t pair,
                                         const char **process, const char **state);

/** Counts the `bad_states` of a system that was read from an scm file, and one more for each
 * process that has error states. @reads */
KSYNC_API ksync_status ksync_system_bad_state_count(const ksync_system *system, uint32_t *count);

/** Gives a bad state and its line. It is not @p checkable if it also constrains the mailboxes or
 * variables, which @p target leaves out. @lends{system} */
KSYNC_API ksync_status ksync_system_bad_state(const ksync_system *system, uint32_t bad_state,
                                              const ksync_target **target, ksync_bool *checkable,
                                              uint32_t *line);

/** Gives the `with` part of a bad state, or NULL. It is @p checkable with that, unless it has a
 * guard or the condition is malformed. @lends{system} @since 1.1 */
KSYNC_API ksync_status ksync_system_bad_state_condition(const ksync_system *system,
                                                        uint32_t bad_state, const char **condition,
                                                        ksync_bool *checkable);

/** @} */

/**
 * @defgroup conversion Conversions
 * A conversion is a system in another tool's format, with a warning for all that was changed or
 * left out. A name that the format cannot hold is replaced by a similar one that stays distinct,
 * and a comment gives the original.
 * @since 1.1
 * @{
 */

/** A format to write: a #ksync_output_value. */
typedef int32_t ksync_output;

/** The values of #ksync_output. */
enum ksync_output_value {
    KSYNC_OUTPUT_FSA = 0,    /**< For ChorGram, and for this library. */
    KSYNC_OUTPUT_KMC = 1,    /**< The part of fsa that KMC reads. */
    KSYNC_OUTPUT_SCM = 2,    /**< For McScM and ReSCu. */
    KSYNC_OUTPUT_DOT = 3,    /**< For Graphviz. */
    KSYNC_OUTPUT_PROMELA = 4 /**< For Spin. */
};

/** A text and its warnings. Immutable. */
typedef struct ksync_conversion ksync_conversion;

/** Writes a system for the queues of @p options. Only Promela uses @p queue_size and @p target. The
 * first, from 1 to 32,767, is the size of each queue that has no capacity. An assertion fails when
 * @p target is reached or, if that is NULL, a checkable bad state. A target with a process or state
 * that the system lacks is an invalid argument. @fails #KSYNC_ERROR_UNSUPPORTED if the format
 * cannot keep the meaning, and #KSYNC_ERROR_TOO_LARGE past Spin's 255 processes or channels.
 * @limited @gives{conversion,ksync_conversion_free} */
KSYNC_API ksync_status ksync_system_convert(const ksync_system *system, ksync_output output,
                                            uint32_t queue_size, const ksync_target *target,
                                            const ksync_options *options,
                                            ksync_conversion **conversion, ksync_error **error);

/** Frees a conversion. @frees */
KSYNC_API void ksync_conversion_free(ksync_conversion *conversion);

/** Gives the text. @lends{conversion} */
KSYNC_API ksync_status ksync_conversion_text(const ksync_conversion *conversion, const char **text);

/** Writes the object that the program prints with --json: the text, the notes, and the warnings of
 * both the system and the conversion. @gives{json,ksync_string_free} @since 1.2 */
KSYNC_API ksync_status ksync_conversion_to_json(const ksync_conversion *conversion, char **json);

/** Counts the notes: those of the system that hold for what was written, and those on what the
 * other tool will check. @reads */
KSYNC_API ksync_status ksync_conversion_note_count(const ksync_conversion *conversion,
                                                   uint32_t *count);

/** Gives one of those notes. @lends{conversion} */
KSYNC_API ksync_status ksync_conversion_note(const ksync_conversion *conversion, uint32_t note,
                                             const char **text);

/** Counts the warnings. @reads */
KSYNC_API ksync_status ksync_conversion_warning_count(const ksync_conversion *conversion,
                                                      uint32_t *count);

/** Gives a warning, as ksync_system_warning() does. @lends{conversion} */
KSYNC_API ksync_status ksync_conversion_warning(const ksync_conversion *conversion,
                                                uint32_t warning, const char **file, uint32_t *line,
                                                const char **message);

/** @} */

/**
 * @defgroup exchange Exchanges
 * A word stands for the chart in which all its sends come first, then the receives of its matched
 * letters, both in the word's order. As text, `p->q!?m` is a matched letter and `p->q!m` an
 * unmatched one. See exchange.c.
 * @since 1.0
 * @{
 */

/** Makes the empty word. @gives{word,ksync_exchange_free} */
KSYNC_API ksync_status ksync_exchange_new(ksync_exchange **word);

/** Reads a word from @p size bytes. @fails #KSYNC_ERROR_INPUT, naming the item.
 * @gives{word,ksync_exchange_free} */
KSYNC_API ksync_status ksync_exchange_parse(const char *text, uint64_t size, ksync_exchange **word,
                                            ksync_error **error);

/** Frees a word. @frees */
KSYNC_API void ksync_exchange_free(ksync_exchange *word);

/** Appends a letter. A bad name is an invalid argument. @changes{word} */
KSYNC_API ksync_status ksync_exchange_append(ksync_exchange *word, const char *sender,
                                             const char *receiver, const char *message,
                                             ksync_bool matched);

/** Counts the letters. @reads */
KSYNC_API ksync_status ksync_exchange_length(const ksync_exchange *word, uint32_t *length);

/** Describes a letter. @lends{word} */
KSYNC_API ksync_status ksync_exchange_letter(const ksync_exchange *word, uint32_t letter,
                                             const char **sender, const char **receiver,
                                             const char **message, ksync_bool *matched);

/** Writes a word as ksync_exchange_parse() reads it. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_exchange_to_text(const ksync_exchange *word, char **text);

/** Tells, in linear time, whether a word is not empty and its chart cannot be cut into two
 * exchanges. @reads */
KSYNC_API ksync_status ksync_is_prime(const ksync_exchange *word, ksync_bool *prime);

/** @} */

/**
 * @defgroup msc Message sequence charts
 * Events are numbered from 0, in an order that respects each process and puts every receive after
 * its send. A message goes by the number of its send. As text, `p->q!m` is a send and `p->q?m` its
 * receive. See chart.c.
 * @since 1.0
 * @{
 */

/** Bits that single out events of a chart. Pictures show them, and equality ignores them. */
enum ksync_mark {
    KSYNC_MARK_OFFENDING = 1, /**< In the exchange, cycle or fault that a witness shows. */
    KSYNC_MARK_REPEATABLE = 2 /**< In the part of an unbounded exchange that can be repeated. */
};

/** Makes the empty chart. @gives{msc,ksync_msc_free} */
KSYNC_API ksync_status ksync_msc_new(ksync_msc **msc);

/** Makes the chart of a word. @gives{msc,ksync_msc_free} */
KSYNC_API ksync_status ksync_msc_from_exchange(const ksync_exchange *word, ksync_msc **msc);

/** Makes the chart of an execution on mailboxes or on pairs, given as @p size bytes of text.
 * @fails #KSYNC_ERROR_INPUT, naming an item that is malformed or that those queues do not allow.
 * @gives{msc,ksync_msc_free} @since 1.1 */
KSYNC_API ksync_status ksync_msc_parse_trace_on(const char *text, uint64_t size,
                                                ksync_queues queues, ksync_msc **msc,
                                                ksync_error **error);

/** Makes the chart in which each process does its part of @p first, then its part of @p second.
 * @gives{msc,ksync_msc_free} */
KSYNC_API ksync_status ksync_msc_concatenate(const ksync_msc *first, const ksync_msc *second,
                                             ksync_msc **msc);

/** Copies a chart with its marks, for instance to keep a witness. @gives{copy,ksync_msc_free} */
KSYNC_API ksync_status ksync_msc_copy(const ksync_msc *msc, ksync_msc **copy);

/** Frees a chart. @frees */
KSYNC_API void ksync_msc_free(ksync_msc *msc);

/** Adds a send at the end of the sender's line and gives its number, unless @p event is NULL. A bad
 * name is an invalid argument. @changes{msc} */
KSYNC_API ksync_status ksync_msc_add_send(ksync_msc *msc, const char *sender, const char *receiver,
                                          const char *message, uint32_t *event);

/** Adds the receive of @p send at the end of the receiver's line, whatever the mailbox order, and
 * gives its number, unless @p event is NULL. Anything but an unmatched send is an invalid argument.
 * @changes{msc} */
KSYNC_API ksync_status ksync_msc_add_receive(ksync_msc *msc, uint32_t send, uint32_t *event);

/** Counts the events. @reads */
KSYNC_API ksync_status ksync_msc_event_count(const ksync_msc *msc, uint32_t *count);

/** Describes an event. @lends{msc} */
KSYNC_API ksync_status ksync_msc_event(const ksync_msc *msc, uint32_t event, ksync_action *action,
                                       const char **sender, const char **receiver,
                                       const char **message);

/** Gives the other event of the same message, or #KSYNC_NONE for an unmatched send. @reads */
KSYNC_API ksync_status ksync_msc_partner(const ksync_msc *msc, uint32_t event, uint32_t *partner);

/** Gives the channel of an event of a witness on channels, and else #KSYNC_NONE. @reads
 * @since 1.1 */
KSYNC_API ksync_status ksync_msc_event_channel(const ksync_msc *msc, uint32_t event,
                                               uint32_t *channel);

/** Gives the #ksync_mark bits of an event. @reads */
KSYNC_API ksync_status ksync_msc_marks(const ksync_msc *msc, uint32_t event, uint32_t *marks);

/** Sets the #ksync_mark bits of an event; others are an invalid argument. @changes{msc} */
KSYNC_API ksync_status ksync_msc_set_marks(ksync_msc *msc, uint32_t event, uint32_t marks);

/** Marks what decides the degree as offending: a cycle with an RS edge if there is one, else a
 * largest prime exchange. @changes{msc} */
KSYNC_API ksync_status ksync_msc_mark_degree(ksync_msc *msc);

/** Tells whether two charts have the same events on each process, matched in the same way.
 * @reads */
KSYNC_API ksync_status ksync_msc_equal(const ksync_msc *first, const ksync_msc *second,
                                       ksync_bool *equal);

/** Writes the events in their order, as a trace. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_msc_to_text(const ksync_msc *msc, char **text);

/** Tells, in linear time, whether a chart satisfies causal delivery: whether @p queues, which are
 * mailboxes or pairs, can run it. If it does, @p events receives all events in such an order. If
 * not, it receives a cycle of events of which each must precede the next. @p events may be NULL;
 * else it is the caller's array, whose @p capacity must be at least the number of events. @p count
 * is the number written. @reads @since 1.1 */
KSYNC_API ksync_status ksync_msc_causal_delivery_on(const ksync_msc *msc, ksync_queues queues,
                                                    ksync_bool *holds, uint32_t *events,
                                                    uint32_t capacity, uint32_t *count);

/** Gives, in linear time, #KSYNC_VERDICT_FINITE and the least k >= 1 for which a chart is
 * k-synchronous, or #KSYNC_VERDICT_NOT_SYNCHRONOUS and 0. @reads */
KSYNC_API ksync_status ksync_msc_degree(const ksync_msc *msc, ksync_verdict *verdict,
                                        uint64_t *degree);

/** Tells whether a chart is a sequence of exchanges of at most @p k messages. k = 0 is an invalid
 * argument. @reads */
KSYNC_API ksync_status ksync_msc_is_k_synchronous(const ksync_msc *msc, uint64_t k,
                                                  ksync_bool *synchronous);

/** Makes a word whose chart is @p msc. A chart that has none is an invalid argument.
 * @gives{word,ksync_exchange_free} */
KSYNC_API ksync_status ksync_msc_to_exchange(const ksync_msc *msc, ksync_exchange **word);

/** @} */

/**
 * @defgroup factors Factorisations
 * See chart.c.
 * @since 1.0
 * @{
 */

/** A chart cut into the smallest charts whose concatenation it is. If it is synchronous, these are
 * its prime exchanges. Immutable. */
typedef struct ksync_factors ksync_factors;

/** Factorises a chart in linear time. @gives{factors,ksync_factors_free} */
KSYNC_API ksync_status ksync_msc_factorize(const ksync_msc *msc, ksync_factors **factors);

/** Frees a factorisation. @frees */
KSYNC_API void ksync_factors_free(ksync_factors *factors);

/** Counts the factors. @reads */
KSYNC_API ksync_status ksync_factors_count(const ksync_factors *factors, uint32_t *count);

/** Gives the number of messages in a factor, and whether it is an exchange. @reads */
KSYNC_API ksync_status ksync_factors_factor(const ksync_factors *factors, uint32_t factor,
                                            uint32_t *messages, ksync_bool *is_exchange);

/** Gives the factor that holds an event of the chart. @reads */
KSYNC_API ksync_status ksync_factors_of_event(const ksync_factors *factors, uint32_t event,
                                              uint32_t *factor);

/** Makes the chart of one factor. @gives{msc,ksync_msc_free} */
KSYNC_API ksync_status ksync_factors_msc(const ksync_factors *factors, uint32_t factor,
                                         ksync_msc **msc);

/** @} */

/**
 * @defgroup graph Conflict graphs
 * The vertices are the messages of a chart. An XY edge says that the X event of one message comes
 * before the Y event of another. See chart.c.
 * @since 1.0
 * @{
 */

/** A conflict graph or an extended one. Immutable. */
typedef struct ksync_graph ksync_graph;

/** The labels of an edge, as bits. S is a send and R a receive. */
enum ksync_edge_label {
    KSYNC_EDGE_SS = 1, /**< From a send to a send. */
    KSYNC_EDGE_SR = 2, /**< From a send to a receive. */
    KSYNC_EDGE_RS = 4, /**< From a receive to a send. */
    KSYNC_EDGE_RR = 8  /**< From a receive to a receive. */
};

/** Makes the conflict graph, whose edges come from the order on each process. There can be
 * quadratically many. @limited @gives{graph,ksync_graph_free} */
KSYNC_API ksync_status ksync_msc_conflict_graph(const ksync_msc *msc, const ksync_options *options,
                                                ksync_graph **graph);

/** Makes the extended conflict graph, which adds all that mailboxes imply. Each matched message has
 * an SR loop, and causal delivery holds exactly when there is no SS loop. @limited
 * @gives{graph,ksync_graph_free} */
KSYNC_API ksync_status ksync_msc_extended_conflict_graph(const ksync_msc *msc,
                                                         const ksync_options *options,
                                                         ksync_graph **graph);

/** Frees a graph. @frees */
KSYNC_API void ksync_graph_free(ksync_graph *graph);

/** Counts the pairs of messages that have an edge. @reads */
KSYNC_API ksync_status ksync_graph_edge_count(const ksync_graph *graph, uint32_t *count);

/** Gives the sends of the two messages, and all #ksync_edge_label bits from one to the other.
 * @reads */
KSYNC_API ksync_status ksync_graph_edge(const ksync_graph *graph, uint32_t edge, uint32_t *source,
                                        uint32_t *target, uint32_t *labels);

/** @} */

/**
 * @defgroup buffer Buffer states
 * For each mailbox p, the senders C_S,p and the receivers C_R,p of messages that must be sent after
 * an unmatched message to p. A buffer state, with any word or chart that it is used with, can name
 * at most 64 processes; more give #KSYNC_ERROR_TOO_LARGE. See automata.c.
 * @since 1.0
 * @{
 */

/** A buffer state. */
typedef struct ksync_buffer_state ksync_buffer_state;

/** Makes the buffer state whose sets are all empty. @gives{state,ksync_buffer_state_free} */
KSYNC_API ksync_status ksync_buffer_state_new(ksync_buffer_state **state);

/** Makes the buffer state of a chart, by the definition. @gives{state,ksync_buffer_state_free} */
KSYNC_API ksync_status ksync_buffer_state_of_msc(const ksync_msc *msc, ksync_buffer_state **state);

/** Makes the state in which the causal automaton that starts in @p state ends after @p word. Its
 * C_S sets can be smaller than the definition's, though they allow the same words.
 * @gives{next,ksync_buffer_state_free} */
KSYNC_API ksync_status ksync_buffer_state_after(const ksync_buffer_state *state,
                                                const ksync_exchange *word,
                                                ksync_buffer_state **next);

/** Frees a buffer state. @frees */
KSYNC_API void ksync_buffer_state_free(ksync_buffer_state *state);

/** Adds @p process to C_S of @p mailbox if @p side is #KSYNC_ACTION_SEND, or to its C_R if it is
 * #KSYNC_ACTION_RECEIVE. @changes{state} */
KSYNC_API ksync_status ksync_buffer_state_add(ksync_buffer_state *state, ksync_action side,
                                              const char *mailbox, const char *process);

/** Tells whether @p process is in one of those sets. @reads */
KSYNC_API ksync_status ksync_buffer_state_contains(const ksync_buffer_state *state,
                                                   ksync_action side, const char *mailbox,
                                                   const char *process, ksync_bool *contains);

/** Tells whether no p is in its own C_R,p, which means that causal delivery holds. @reads */
KSYNC_API ksync_status ksync_buffer_state_is_good(const ksync_buffer_state *state,
                                                  ksync_bool *good);

/** Writes the sets that are not empty, sorted by name, as in `S[q]={p,r} R[q]={r}`.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_buffer_state_to_text(const ksync_buffer_state *state, char **text);

/** @} */

/**
 * @defgroup pgraph P-graphs
 * The finite abstraction of a word's conflict graph, after merge, erase and sweep. It has one
 * vertex exactly when the word is prime, and at most four for each process. Its edges are
 * transitive and its vertices in a canonical order. See exchange.c.
 * @since 1.0
 * @{
 */

/** An abstract P-graph. Immutable. */
typedef struct ksync_pgraph ksync_pgraph;

/** Abstracts a word. @fails #KSYNC_ERROR_TOO_LARGE past 64 processes.
 * @gives{pgraph,ksync_pgraph_free} */
KSYNC_API ksync_status ksync_pgraph_of_exchange(const ksync_exchange *word, ksync_pgraph **pgraph);

/** Frees a P-graph. @frees */
KSYNC_API void ksync_pgraph_free(ksync_pgraph *pgraph);

/** Counts the vertices. @reads */
KSYNC_API ksync_status ksync_pgraph_vertex_count(const ksync_pgraph *pgraph, uint32_t *count);

/** Tells whether @p process is among a vertex's senders, if @p side is #KSYNC_ACTION_SEND, or its
 * receivers, if it is #KSYNC_ACTION_RECEIVE. @reads */
KSYNC_API ksync_status ksync_pgraph_has_label(const ksync_pgraph *pgraph, uint32_t vertex,
                                              ksync_action side, const char *process,
                                              ksync_bool *has);

/** Tells whether there is an edge between two vertices. @reads */
KSYNC_API ksync_status ksync_pgraph_has_edge(const ksync_pgraph *pgraph, uint32_t source,
                                             uint32_t target, ksync_bool *has);

/** Writes each vertex with its successors, as in `0:S{q}R{r}->1 1:S{p,q}R{p,q}`.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_pgraph_to_text(const ksync_pgraph *pgraph, char **text);

/** @} */

/**
 * @defgroup automaton The paper's automata
 * Automata over the letters of exchanges. Only reachable states are built. A global state is an
 * array with the number of a state for each process; @p process_count must be the system's. An
 * alphabet is given as a word that holds each of its letters. All but the control automaton give
 * #KSYNC_ERROR_TOO_LARGE past 64 processes. See automata.c.
 * @since 1.0
 * @{
 */

/** A finite automaton. It may have several initial states, and has no silent move. Immutable. */
typedef struct ksync_automaton ksync_automaton;

/** Lists each message that the system can send, unmatched and matched.
 * @gives{alphabet,ksync_exchange_free} */
KSYNC_API ksync_status ksync_system_alphabet(const ksync_system *system, ksync_exchange **alphabet);

/** Accepts the words whose sends lead from @p in to @p mid, and whose receives from there to @p
 * fin, with or without causal delivery. @limited @gives{automaton,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_control(const ksync_system *system, const uint32_t *in,
                                               const uint32_t *mid, const uint32_t *fin,
                                               uint32_t process_count, const ksync_options *options,
                                               ksync_automaton **automaton);

/** Accepts the words for which ksync_buffer_state_after() leads from @p from to @p to. A NULL
 * @p from is the empty buffer state, and a NULL @p to is any good one. @limited
 * @gives{automaton,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_causal(const ksync_exchange *alphabet,
                                              const ksync_buffer_state *from,
                                              const ksync_buffer_state *to,
                                              const ksync_options *options,
                                              ksync_automaton **automaton);

/** Accepts the words of the causal automaton that lead from @p in to @p fin through some mid. A
 * buffer state that names a process the system lacks is an invalid argument. @limited
 * @gives{automaton,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_feasible(const ksync_system *system, const uint32_t *in,
                                                const uint32_t *fin, uint32_t process_count,
                                                const ksync_buffer_state *from,
                                                const ksync_buffer_state *to,
                                                const ksync_options *options,
                                                ksync_automaton **automaton);

/** Accepts the words for which ksync_is_reachable() says yes. It follows the paper, without the
 * search's reductions, so it suits small systems. @limited @gives{automaton,ksync_automaton_free}
 */
KSYNC_API ksync_status ksync_automaton_reachable(const ksync_system *system,
                                                 const ksync_options *options,
                                                 ksync_automaton **automaton);

/** Accepts the prime words. It is deterministic, and its states are P-graphs. @limited
 * @gives{automaton,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_prime(const ksync_exchange *alphabet,
                                             const ksync_options *options,
                                             ksync_automaton **automaton);

/** Accepts the words that are reachable and prime. If the degree is finite, it is the length of the
 * longest one. @limited @gives{automaton,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_reachable_prime(const ksync_system *system,
                                                       const ksync_options *options,
                                                       ksync_automaton **automaton);

/** Frees an automaton. @frees */
KSYNC_API void ksync_automaton_free(ksync_automaton *automaton);

/** @} */

/**
 * @defgroup operations Operations on automata
 * Letters are compared by name, so automata with different alphabets can be combined. See
 * automata.c.
 * @since 1.0
 * @{
 */

/** Counts the states and the transitions. @reads */
KSYNC_API ksync_status ksync_automaton_size(const ksync_automaton *automaton, uint32_t *states,
                                            uint32_t *transitions);

/** Gives the letters, in the order that transitions number them. @lends{automaton} */
KSYNC_API ksync_status ksync_automaton_alphabet(const ksync_automaton *automaton,
                                                const ksync_exchange **alphabet);

/** Describes a state. In a control, causal or prime automaton, @p label shows what it stands for;
 * elsewhere it is empty. @lends{automaton} */
KSYNC_API ksync_status ksync_automaton_state(const ksync_automaton *automaton, uint32_t state,
                                             ksync_bool *initial, ksync_bool *accepting,
                                             uint32_t *transition_count, const char **label);

/** Describes one of the transitions out of a state; they are sorted by letter. @reads */
KSYNC_API ksync_status ksync_automaton_transition(const ksync_automaton *automaton, uint32_t state,
                                                  uint32_t transition, uint32_t *letter,
                                                  uint32_t *target);

/** Tells whether a word is accepted. @reads */
KSYNC_API ksync_status ksync_automaton_accepts(const ksync_automaton *automaton,
                                               const ksync_exchange *word, ksync_bool *accepts);

/** Tells whether no word is accepted. @reads */
KSYNC_API ksync_status ksync_automaton_is_empty(const ksync_automaton *automaton,
                                                ksync_bool *empty);

/** Tells whether only finitely many words are accepted. @reads */
KSYNC_API ksync_status ksync_automaton_is_finite(const ksync_automaton *automaton,
                                                 ksync_bool *finite);

/** Gives a shortest accepted word, or NULL if there is none. @gives{word,ksync_exchange_free} */
KSYNC_API ksync_status ksync_automaton_shortest_word(const ksync_automaton *automaton,
                                                     ksync_exchange **word);

/** Gives a longest accepted word, or NULL if the language is empty or infinite.
 * @gives{word,ksync_exchange_free} */
KSYNC_API ksync_status ksync_automaton_longest_word(const ksync_automaton *automaton,
                                                    ksync_exchange **word);

/** Accepts what either accepts. @limited @gives{result,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_union(const ksync_automaton *first,
                                             const ksync_automaton *second,
                                             const ksync_options *options,
                                             ksync_automaton **result);

/** Accepts what both accept. @limited @gives{result,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_intersection(const ksync_automaton *first,
                                                    const ksync_automaton *second,
                                                    const ksync_options *options,
                                                    ksync_automaton **result);

/** Keeps the states that lie on an accepting path, with their labels. @limited
 * @gives{result,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_trim(const ksync_automaton *automaton,
                                            const ksync_options *options, ksync_automaton **result);

/** Makes an automaton for the same words with one initial state and at most one transition for
 * each state and letter. @limited @gives{result,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_determinize(const ksync_automaton *automaton,
                                                   const ksync_options *options,
                                                   ksync_automaton **result);

/** Makes the smallest deterministic automaton for the same words. It has no sink, and so no state
 * at all for the empty language. @limited @gives{result,ksync_automaton_free} */
KSYNC_API ksync_status ksync_automaton_minimize(const ksync_automaton *automaton,
                                                const ksync_options *options,
                                                ksync_automaton **result);

/** Tells whether two automata accept the same words. Unless it is NULL, @p difference gets a
 * shortest word that only one accepts, or NULL. @limited @gives{difference,ksync_exchange_free} */
KSYNC_API ksync_status ksync_automaton_equivalent(const ksync_automaton *first,
                                                  const ksync_automaton *second,
                                                  const ksync_options *options,
                                                  ksync_bool *equivalent,
                                                  ksync_exchange **difference);

/** Goes through the words of an automaton, each once: by length, then in the alphabet's order. */
typedef struct ksync_enumerator ksync_enumerator;

/** Starts before the first word. @gives{enumerator,ksync_enumerator_free} */
KSYNC_API ksync_status ksync_automaton_enumerate(const ksync_automaton *automaton,
                                                 ksync_enumerator **enumerator);

/** Gives the next word, or NULL after the last. Once it has failed, it keeps failing. The caller
 * frees @p word with ksync_exchange_free(). @changes{enumerator} */
KSYNC_API ksync_status ksync_enumerator_next(ksync_enumerator *enumerator, ksync_exchange **word);

/** Frees an enumerator. @frees */
KSYNC_API void ksync_enumerator_free(ksync_enumerator *enumerator);

/** @} */

/**
 * @defgroup writers Pictures
 * The names of processes, states and messages are escaped, so they show as text.
 * @since 1.0
 * @{
 */

/** Draws a chart as a self-contained SVG, with its marks highlighted. A witness with a story gets a
 * numbered row for each step, and any other chart a band for each factor. @limited
 * @gives{text,ksync_string_free} @since 1.1 */
KSYNC_API ksync_status ksync_msc_draw(const ksync_msc *msc, const ksync_options *options,
                                      char **text);

/** Writes a chart as a sequence diagram for Mermaid, with a numbered row for each step. Mermaid
 * refuses more than 50,000 characters, so a longer one keeps only the steps and processes that
 * matter most. It says so in notes, and its second line is then the comment `%% shortened`.
 * @limited @gives{text,ksync_string_free} @since 1.2 */
KSYNC_API ksync_status ksync_msc_to_mermaid(const ksync_msc *msc, const ksync_options *options,
                                            char **text);

/** Writes a conflict graph for Graphviz. Edges that only the extension adds are dashed. @limited
 * @gives{text,ksync_string_free} @since 1.1 */
KSYNC_API ksync_status ksync_graph_draw(const ksync_graph *graph, const ksync_options *options,
                                        char **text);

/** Writes an automaton for Graphviz. @limited @gives{text,ksync_string_free} @since 1.1 */
KSYNC_API ksync_status ksync_automaton_draw(const ksync_automaton *automaton,
                                            const ksync_options *options, char **text);

/** @} */

/**
 * @defgroup superseded Superseded calls
 * These calls keep working in every later release. New programs should use the call that each one
 * names.
 * @since 1.0
 * @{
 */

/** Superseded by ksync_msc_parse_trace_on(). This reads an execution on mailboxes.
 * @gives{msc,ksync_msc_free} */
KSYNC_API ksync_status ksync_msc_parse_trace(const char *text, uint64_t size, ksync_msc **msc,
                                             ksync_error **error);

/** Superseded by ksync_msc_causal_delivery_on(). This asks about mailboxes. @reads */
KSYNC_API ksync_status ksync_msc_causal_delivery(const ksync_msc *msc, ksync_bool *holds,
                                                 uint32_t *events, uint32_t capacity,
                                                 uint32_t *count);

/** Superseded by ksync_msc_draw(). This draws the same picture without any limit.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_msc_to_svg(const ksync_msc *msc, char **text);

/** Superseded by ksync_graph_draw(). This draws the same picture without any limit.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_graph_to_dot(const ksync_graph *graph, char **text);

/** Superseded by ksync_automaton_draw(). This draws the same picture without any limit.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_automaton_to_dot(const ksync_automaton *automaton, char **text);

/** Superseded by ksync_system_convert(), which also warns of what is lost. This writes a system for
 * Graphviz. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_system_to_dot(const ksync_system *system, char **text);

/** Superseded by ksync_system_convert(), which also warns of what is lost. This writes a system in
 * the fsa format, which has no place for bad states. @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_system_to_fsa(const ksync_system *system, char **text);

/** Superseded by ksync_system_convert(), which also warns of what is lost. This writes a system in
 * the scm format, with its own channels, or else one for each pair of processes.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_system_to_scm(const ksync_system *system, char **text);

/** Superseded by ksync_system_convert(), which also warns of what is lost. This writes a system for
 * Spin, with mailboxes of 1 to 32,767 messages. @p target is as in that call.
 * @gives{text,ksync_string_free} */
KSYNC_API ksync_status ksync_system_to_promela(const ksync_system *system, uint32_t mailbox_size,
                                               const ksync_target *target, char **text,
                                               ksync_error **error);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
