/** Internal: finds users' filters and sensor models, and keeps their faults from other nodes. */
@NullMarked
package org.swarmloc.runtime.plugins;

import org.jspecify.annotations.NullMarked;
