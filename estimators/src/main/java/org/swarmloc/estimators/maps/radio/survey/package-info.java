/** Internal: radio maps from walks, with their positions or without. */
@NullMarked
package org.swarmloc.estimators.maps.radio.survey;

import org.jspecify.annotations.NullMarked;
