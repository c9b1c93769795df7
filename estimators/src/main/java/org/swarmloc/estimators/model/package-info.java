/** Supported API: how a sensor is described to the default filter. */
@NullMarked
package org.swarmloc.estimators.model;

import org.jspecify.annotations.NullMarked;
