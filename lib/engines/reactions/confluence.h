/*
 * A reaction is confluent if it commutes with whatever else its process can do first, and is still
 * there, and confluent, afterwards. Nothing is lost by taking it at once. Dropping a stale message
 * is one, and so is counting an acknowledgement.
 *
 * Two orders that both end in an error state count as equal. So the search will find an error if
 * there is one, but must then rule nothing out, and trust no final component.
 */
#ifndef KS_REACTIONS_CONFLUENCE_H
#define KS_REACTIONS_CONFLUENCE_H

#include "engines/reactions/reactions.h"

/* Marks them. `has_choice` tells whether any had a rival to commute with. */
bool ksync__find_confluence(ks_reactions *reactions, bool *has_choice);

#endif
