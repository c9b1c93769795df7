/** Internal: what the alerts store of each node, generated from {@code watch.proto}. */
@NullMarked
package org.swarmloc.gateway.alerts.memory;

import org.jspecify.annotations.NullMarked;
