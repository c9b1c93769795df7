/** Internal: what the servers of a cluster pass between them, so that each can answer for all. */
@NullMarked
package org.swarmloc.gateway.sharing;

import org.jspecify.annotations.NullMarked;
