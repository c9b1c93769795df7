/** Internal: the sharded actors and streams that run the state machines. */
@NullMarked
package org.swarmloc.runtime.entity;

import org.jspecify.annotations.NullMarked;
