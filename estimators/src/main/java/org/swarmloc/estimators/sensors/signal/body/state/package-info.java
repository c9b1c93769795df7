/** Internal: the saved state of body shadowing, generated from its schema. */
@NullMarked
package org.swarmloc.estimators.sensors.signal.body.state;

import org.jspecify.annotations.NullMarked;
