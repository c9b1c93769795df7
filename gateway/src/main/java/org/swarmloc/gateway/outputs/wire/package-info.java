/** Internal: the generated messages of outputs. */
@NullMarked
package org.swarmloc.gateway.outputs.wire;

import org.jspecify.annotations.NullMarked;
