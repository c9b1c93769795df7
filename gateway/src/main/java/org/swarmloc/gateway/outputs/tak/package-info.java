/** Internal: Cursor-on-Target, for TAK. */
@NullMarked
package org.swarmloc.gateway.outputs.tak;

import org.jspecify.annotations.NullMarked;
