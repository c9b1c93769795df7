/** Internal: orders to nodes, and who has confirmed them. */
@NullMarked
package org.swarmloc.gateway.orders;

import org.jspecify.annotations.NullMarked;
