"""From tags to scores and reports."""
