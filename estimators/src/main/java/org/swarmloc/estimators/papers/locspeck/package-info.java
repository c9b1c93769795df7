/** Internal: the particle filter of LocSpeck (Sakr, Masiero and El-Sheimy, 2019). */
@NullMarked
package org.swarmloc.estimators.papers.locspeck;

import org.jspecify.annotations.NullMarked;
