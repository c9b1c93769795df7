/** Internal: the saved form of the locspeck filter. */
@NullMarked
package org.swarmloc.estimators.papers.locspeck.state;

import org.jspecify.annotations.NullMarked;
