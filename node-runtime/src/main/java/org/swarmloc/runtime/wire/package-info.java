/** Internal: the messages to and from entities, generated from their schemas. */
@NullMarked
package org.swarmloc.runtime.wire;

import org.jspecify.annotations.NullMarked;
