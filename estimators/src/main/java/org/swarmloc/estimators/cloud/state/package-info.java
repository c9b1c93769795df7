/** Internal: what the particle belief saves. */
@NullMarked
package org.swarmloc.estimators.cloud.state;

import org.jspecify.annotations.NullMarked;
