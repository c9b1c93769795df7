/** Internal: time differences of arrival. */
@NullMarked
package org.swarmloc.estimators.sensors.tdoa;

import org.jspecify.annotations.NullMarked;
