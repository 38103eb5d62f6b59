"""What this topic makes."""

from workflow.scripts.engine.entries import Topic

TOPIC = Topic("collection", 2, "Data collection")
