/** Internal: what nodes have been doing: when each last moved, and how long it has been inside. */
@NullMarked
package org.swarmloc.gateway.activity;

import org.jspecify.annotations.NullMarked;
