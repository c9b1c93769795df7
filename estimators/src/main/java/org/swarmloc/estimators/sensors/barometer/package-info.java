/** Internal: climbs and descents, from air pressure. */
@NullMarked
package org.swarmloc.estimators.sensors.barometer;

import org.jspecify.annotations.NullMarked;
