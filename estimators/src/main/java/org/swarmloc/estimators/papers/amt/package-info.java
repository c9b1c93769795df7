/** Internal: AMT and its three baselines, after chapter 6 of Trogh's thesis. */
@NullMarked
package org.swarmloc.estimators.papers.amt;

import org.jspecify.annotations.NullMarked;
