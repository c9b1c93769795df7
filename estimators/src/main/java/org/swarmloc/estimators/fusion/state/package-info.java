/** Internal: what the default filter saves, and what it tells its peers. */
@NullMarked
package org.swarmloc.estimators.fusion.state;

import org.jspecify.annotations.NullMarked;
