/**
 * Internal: the real state machines of nodes and anchors, in a modelled cluster and in virtual
 * time.
 */
@NullMarked
package org.swarmloc.chaos.virtual;

import org.jspecify.annotations.NullMarked;
