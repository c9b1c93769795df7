/** Internal: climbs and descents, from air pressure. */
@NullMarked
package org.swarmloc.estimators.altitude;

import org.jspecify.annotations.NullMarked;
