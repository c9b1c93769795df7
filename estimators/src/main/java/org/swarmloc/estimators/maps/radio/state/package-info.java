/** Internal: the stored forms of radio maps, scans and gains, generated from their schema. */
@NullMarked
package org.swarmloc.estimators.maps.radio.state;

import org.jspecify.annotations.NullMarked;
