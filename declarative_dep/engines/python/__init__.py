"""The Python side: weighted arcs, charts over semirings, spanning trees and exact search."""
