/** Internal: what is true now: nodes, anchors, the site and the server's faults. */
@NullMarked
package org.swarmloc.gateway.situation;

import org.jspecify.annotations.NullMarked;
