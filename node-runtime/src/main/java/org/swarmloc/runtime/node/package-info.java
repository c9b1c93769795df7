/** Internal: what nodes and anchors decide, as state machines with no actors or clock. */
@NullMarked
package org.swarmloc.runtime.node;

import org.jspecify.annotations.NullMarked;
