"""The third stage: from a recognised sheet to raw rows, through its layout if it has one."""
