/** Internal: the saved form of the locspeck filter. */
@NullMarked
package org.swarmloc.estimators.locspeck.state;

import org.jspecify.annotations.NullMarked;
