/** Internal: tracking by signal strength on a grid, after chapter 2 of Trogh's thesis. */
@NullMarked
package org.swarmloc.estimators.papers.viterbi;

import org.jspecify.annotations.NullMarked;
