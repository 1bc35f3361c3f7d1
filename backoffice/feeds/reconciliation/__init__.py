"""Sets what any feed says against the book, so that each user, invoice and sum counts once.

`step.py` runs it. `changes.py` and `identity.py` take a table's rows, `bank_events.py` a
statement's entries, `linking.py` finds the same money, and `worklist.py` has what needs a person.
"""
