/** Internal: radio maps, and what a scan of signal strengths says of a place. */
@NullMarked
package org.swarmloc.estimators.maps.radio;

import org.jspecify.annotations.NullMarked;
