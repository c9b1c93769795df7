/** Internal: the shadow that a person's body casts on worn tags, and its compensation. */
@NullMarked
package org.swarmloc.estimators.sensors.signal.body;

import org.jspecify.annotations.NullMarked;
