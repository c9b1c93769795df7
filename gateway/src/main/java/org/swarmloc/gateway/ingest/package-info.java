/** Internal: the one way by which measurements enter a server. */
@NullMarked
package org.swarmloc.gateway.ingest;

import org.jspecify.annotations.NullMarked;
