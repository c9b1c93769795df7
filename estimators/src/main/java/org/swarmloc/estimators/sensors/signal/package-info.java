/** Internal: what nodes notice of the access points that they hear, and what each makes of that. */
@NullMarked
package org.swarmloc.estimators.sensors.signal;

import org.jspecify.annotations.NullMarked;
