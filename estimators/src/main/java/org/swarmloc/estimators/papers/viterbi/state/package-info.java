/** Internal: the saved form of the filter, generated from its schema. */
@NullMarked
package org.swarmloc.estimators.papers.viterbi.state;

import org.jspecify.annotations.NullMarked;
