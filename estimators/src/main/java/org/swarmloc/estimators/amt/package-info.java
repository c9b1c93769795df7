/** Internal: AMT and its three baselines, after chapter 6 of Trogh's thesis. */
@NullMarked
package org.swarmloc.estimators.amt;

import org.jspecify.annotations.NullMarked;
