/** Internal: angles of arrival, and bearings. */
@NullMarked
package org.swarmloc.estimators.sensors.angle;

import org.jspecify.annotations.NullMarked;
