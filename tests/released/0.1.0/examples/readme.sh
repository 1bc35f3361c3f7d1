cat > setup.jsonl <<'EOF'
{"id": "rav", "type": "rav.set", "at": "2020-01-01", "amount": "25000000"}
{"id": "acme-sp", "type": "rating.set", "at": "2020-01-01", "party": "acme", "agency": "sp", "rating": "BBB+"}
EOF
gridcover replay --rulebook dcusa setup.jsonl ledger.csv
