#!/bin/sh
exec "$BUILD_DIR/tests/unit/run"
