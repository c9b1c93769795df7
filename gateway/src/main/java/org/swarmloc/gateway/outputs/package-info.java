/** Internal: what a server sends to the systems that its operator names. */
@NullMarked
package org.swarmloc.gateway.outputs;

import org.jspecify.annotations.NullMarked;
