/** Supported API: the messages that swarmloc takes and gives. */
@NullMarked
package org.swarmloc.protocol;

import org.jspecify.annotations.NullMarked;
