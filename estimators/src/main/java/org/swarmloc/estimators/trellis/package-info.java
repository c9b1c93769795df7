/** Internal: Viterbi's algorithm, whatever its states stand for. */
@NullMarked
package org.swarmloc.estimators.trellis;

import org.jspecify.annotations.NullMarked;
