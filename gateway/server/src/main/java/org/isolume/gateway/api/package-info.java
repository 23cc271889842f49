/** The table of RPCs, and the REST interface and OpenAPI document made from it. */
@NullMarked
package org.isolume.gateway.api;

import org.jspecify.annotations.NullMarked;
