/** Internal: Gaussian beliefs and their updates, which know no sensor. */
@NullMarked
package org.swarmloc.estimators.gaussian;

import org.jspecify.annotations.NullMarked;
