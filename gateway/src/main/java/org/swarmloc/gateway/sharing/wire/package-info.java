/** Internal: the messages between the servers of a cluster, generated from their schema. */
@NullMarked
package org.swarmloc.gateway.sharing.wire;

import org.jspecify.annotations.NullMarked;
