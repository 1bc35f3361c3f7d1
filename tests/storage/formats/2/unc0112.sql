-- head 1caab8d15b1d1e27fffdc49758e518500ae5987701a196cd0b977174e4fdebfa
BEGIN TRANSACTION;
CREATE TABLE gridcover_accounts (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	wake_at BIGINT NOT NULL, 
	registered SMALLINT NOT NULL, 
	label TEXT NOT NULL, 
	cover TEXT NOT NULL, 
	payment TEXT NOT NULL, 
	attention INTEGER NOT NULL, 
	urgency DOUBLE NOT NULL, 
	state BLOB NOT NULL, notices_due INTEGER DEFAULT '0' NOT NULL, amiss_since BIGINT DEFAULT '0' NOT NULL, version BIGINT DEFAULT '0' NOT NULL, 
	PRIMARY KEY (book, owner)
);
INSERT INTO "gridcover_accounts" VALUES(1,'acme',1773359999,1,'acme
','cover_default','current',8,44000.1,X'DE0017A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C6564676572DC001581A1419CA141C3CE000B495DCE000B49D5A93132303030302E3030A93132303030302E3030C0C20000C29192CE000B49D5019197A141A93132303030302E3030CE000B49D5000001C2908090A30A420AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303002A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374949195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A13080A466656573A63130302E3030A76E6F746963657382A662726561636888A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69AB6A7FAD636F7665725F64656661756C7488A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A57465726D7382AD726573706F6E73655F64617973A132AF73757370656E73696F6E5F64617973A134A9646561646C696E657381AC726573706F6E73655F647565CE69B3537FA5636C6F636BCE69B023E0A9646561646C696E65739393CE69B3537FB0726573706F6E73655F6F766572647565A093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A56865617264CE69A96230A7656E746572656481A5636F76657292CE69A55FA0CE69AB6A7FA662696C6C65649194CD5EFAA93132303030302E30309192A141A93132303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69AB6A7F94A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E3030A9353939392E39303030A23830A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636886A573696E6365CE69A55FA0A56361757365B67468652056616C7565206174205269736B20726F7365A56461795F30CE000B4961AC64656661756C7465645F6174CE69AB6A7FA472617465A531312E3735A76368617267657392A130A63130302E3030AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E30302DECF957',0,1772445600,8);
INSERT INTO "gridcover_accounts" VALUES(1,'brio',1152921504606846976,1,'brio
','normal','current',0,0.0,X'DE0009A475736572A46272696FAA72656769737465726564C3A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE695AFF00AE73696E63655F736E617073686F7401A56865617264CE695BA7C0A3726176AB32353030303030302E3030AA67756172616E7465657381A14785A46E616D65A147A56576656E74B2323032362D30312D30355431322E30302D38A870726F7669646572A6706172656E74A96C6F646765645F6174CE695AFF00A6616D6F756E74A836303030302E3030A66A756467656495CE695AFF0094A4302E303000A4302E3030A4302E3030C0A4302E3030A331303086C693AD',0,-1152921504606846976,1);
INSERT INTO "gridcover_accounts" VALUES(1,'parent',1152921504606846976,0,'parent
','normal','current',0,0.0,X'DE0006A475736572A6706172656E74A66C6564676572DC00158090908090A10AA4302E3030A4302E3030A4302E3030A4302E303000A4302E30300080A4302E30308080A4302E3030A4302E3030A4302E3030C0A5636C6F636BCE695AFF00AE73696E63655F736E617073686F7401A56865617264CE695BA7C0A7726174696E677381A27370A1417A7EC705',0,-1152921504606846976,1);
CREATE TABLE gridcover_alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT gridcover_alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "gridcover_alembic_version" VALUES('2');
CREATE TABLE gridcover_books (
	id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	rulebook TEXT NOT NULL, 
	stamp TEXT NOT NULL, 
	live SMALLINT NOT NULL, 
	delivers SMALLINT NOT NULL, 
	clock BIGINT NOT NULL, 
	version BIGINT NOT NULL, 
	journal_seq BIGINT NOT NULL, 
	journal_hash TEXT NOT NULL, 
	shared_seq BIGINT NOT NULL, 
	log_seq BIGINT NOT NULL, 
	log_hash TEXT NOT NULL, began INTEGER DEFAULT '1' NOT NULL, 
	PRIMARY KEY (id), 
	UNIQUE (name)
);
INSERT INTO "gridcover_books" VALUES(1,'main','unc0112','gridcover 0.2.0, unc0112 0.2.0 revision 2, holidays 0.111, tzdata 2026.6 054ba594, state 52383062',1,0,1773151200,8,28,'1caab8d15b1d1e27fffdc49758e518500acf4a1939b4194c1c20233b90a9cce5',18,7,'0ae5987701a196cd0b977174e4fdebfae64c59529d4a6c38b70a935236fb6b64',2);
CREATE TABLE gridcover_documents (
	book INTEGER NOT NULL, 
	sha256 TEXT NOT NULL, 
	content BLOB NOT NULL, 
	PRIMARY KEY (book, sha256)
);
CREATE TABLE gridcover_journal (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	id TEXT NOT NULL, 
	type TEXT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	recorded_at BIGINT NOT NULL, 
	shared SMALLINT NOT NULL, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	period BIGINT, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_journal" VALUES(1,1,'gridcover:clock:c0af5bcc1bd662069566ae41','clock.ticked','',1767614400,1767614400,0,'{"id":"gridcover:clock:c0af5bcc1bd662069566ae41","type":"clock.ticked","at":"2026-01-05T12:00:00Z","live":true}','0c6ca3181d0c8e315af09c5739a1de3be3c6acd55738c9dc982ced5073413279',NULL);
INSERT INTO "gridcover_journal" VALUES(1,2,'2026-01-05T12.00-1','base_rate.set','',1766016000,1767614400,1,'{"id":"2026-01-05T12.00-1","type":"base_rate.set","at":"2025-12-18T00:00:00Z","rate":"3.75"}','b5461bf3e81c954c6c4f9ce3f66314fffa989bf5e2f9fcaa34652ad1b24d0e5d',NULL);
INSERT INTO "gridcover_journal" VALUES(1,3,'2026-01-05T12.00-2','rav.set','',1767571200,1767614400,1,'{"id":"2026-01-05T12.00-2","type":"rav.set","at":"2026-01-05T00:00:00Z","amount":"25000000.00"}','092d0ea4c55b1d0e7fca6702bddf0f9ee0dfb4098b933665478048f2c4d87caa',NULL);
INSERT INTO "gridcover_journal" VALUES(1,4,'2026-01-05T12.00-3','user.registered','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-3","type":"user.registered","at":"2026-01-05T00:00:00Z","user":"acme"}','1d30e0ab13186d167644cbcfd3ef14d3a8c82395ad8050a43c20e280c9adab60',842);
INSERT INTO "gridcover_journal" VALUES(1,5,'2026-01-05T12.00-4','rating.set','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-4","type":"rating.set","at":"2026-01-05T00:00:00Z","agency":"sp","rating":"BBB+","party":"acme"}','44a5ef010ed9ff59a47f34042e75ae901aa3aa36a3954d08a9740346db49ef45',842);
INSERT INTO "gridcover_journal" VALUES(1,6,'2026-01-05T12.00-5','collateral.lodged','acme',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-5","type":"collateral.lodged","at":"2026-01-05T00:00:00Z","user":"acme","collateral":"C","amount":"10000.00","kind":"cash"}','45b17ce3d2b8f597d6007425d8e3ee233062458023f84337672796c17e4a7d7a',842);
INSERT INTO "gridcover_journal" VALUES(1,7,'2026-01-05T12.00-6','user.registered','brio',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-6","type":"user.registered","at":"2026-01-05T00:00:00Z","user":"brio"}','be4771b44623cb23ac2eae2f8e973248d11bf4409b7ffcbc332e5d82194945e3',842);
INSERT INTO "gridcover_journal" VALUES(1,8,'2026-01-05T12.00-7','rating.set','parent',1767571200,1767614400,0,'{"id":"2026-01-05T12.00-7","type":"rating.set","at":"2026-01-05T00:00:00Z","agency":"sp","rating":"A","party":"parent"}','a4a573e611ab9f6ec5705865c19d67735df403684cef7536c825a6d382a286fd',842);
INSERT INTO "gridcover_journal" VALUES(1,9,'2026-01-05T12.00-8','guarantee.lodged','brio',1767571200,1767614400,1,'{"id":"2026-01-05T12.00-8","type":"guarantee.lodged","at":"2026-01-05T00:00:00Z","user":"brio","guarantee":"G","provider":"parent","amount":"60000.00"}','2d76d21a83fdaf9b1430bf05342b4ff8fc973b78630c43cfb7181848dd7cc2d1',842);
INSERT INTO "gridcover_journal" VALUES(1,10,'2026-03-02T10.00-1','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-1","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"A","amount":"120000.00","due":"2026-06-30"}','da8031f7cba7d6a88c44d87a2d3e7001ab4cbc1dda1b2955aaa96645fc8392ca',845);
INSERT INTO "gridcover_journal" VALUES(1,11,'2026-03-02T10.00-2','invoice.issued','acme',1772445600,1772445600,0,'{"id":"2026-03-02T10.00-2","type":"invoice.issued","at":"2026-03-02T10:00:00Z","user":"acme","invoice":"B","amount":"4000.10","due":"2026-03-04","category":"other"}','62304af00f994efc35f7a7fa9d32b3b177dca4ddc658748b2ab049586c230ad7',845);
INSERT INTO "gridcover_journal" VALUES(1,12,'gridcover:clock:8f9fa06fbbbdae5eefd93447','clock.ticked','',1772445600,1772445600,0,'{"id":"gridcover:clock:8f9fa06fbbbdae5eefd93447","type":"clock.ticked","at":"2026-03-02T10:00:00Z","live":true,"batch":2}','5a45687166c9b379b4e90d341c8ba46e51d990f7279fca2de0103944a5b9d462',NULL);
INSERT INTO "gridcover_journal" VALUES(1,13,'gridcover:notice:e433a2f8de096a089943abe4','notice.issued','acme',1772528400,1772528400,0,'{"id":"gridcover:notice:e433a2f8de096a089943abe4","type":"notice.issued","at":"2026-03-03T09:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","cause":"the Value at Risk rose","suspends":"no","deadline":"2026-03-05T23:59:59+00:00"}}','2828db601784f80131f9d66103b0d94d7ac66591ed220436b1effa5040ce117b',845);
INSERT INTO "gridcover_journal" VALUES(1,14,'2026-03-03T12.00-1','payment.received','acme',1772463600,1772539200,0,'{"id":"2026-03-03T12.00-1","type":"payment.received","at":"2026-03-02T15:00:00Z","user":"acme","amount":"50000.00","invoice":"A"}','b353a68ae0473c4e9f6363837725eb3327f3f2374a9ee3d17ee624a5d10e7f29',845);
INSERT INTO "gridcover_journal" VALUES(1,15,'gridcover:cure:dd7e00262599a68590600126','cure.recorded','acme',1772463600,1772539200,0,'{"id":"gridcover:cure:dd7e00262599a68590600126","type":"cure.recorded","at":"2026-03-02T15:00:00Z","user":"acme","since":"2026-03-02T10:00:00Z","state":"breached","facts":{"interest":"0","fee":"0.00"}}','00c6531cac8f304d2d8085f125e4d5e8b09c7a705b07c019036e4bc82b251639',845);
INSERT INTO "gridcover_journal" VALUES(1,16,'gridcover:notice:26ecb1db578b813db8548d83','notice.issued','acme',1772539200,1772539200,1,'{"id":"gridcover:notice:26ecb1db578b813db8548d83","type":"notice.issued","at":"2026-03-03T12:00:00Z","user":"acme","kind":"withdrawal","subject":"gridcover:notice:e433a2f8de096a089943abe4","clause":"3.2","facts":{"withdrawn_kind":"breach","withdrawn_subject":"","withdrawn_issued_at":"2026-03-03T09:00:00+00:00"}}','616cf3f28999beec70cf37660bbeadbc3f27ba809d1206aa7160aa357a600b42',845);
INSERT INTO "gridcover_journal" VALUES(1,17,'gridcover:clock:19056185d1e39787c8d8c7c4','clock.ticked','',1772539200,1772539200,0,'{"id":"gridcover:clock:19056185d1e39787c8d8c7c4","type":"clock.ticked","at":"2026-03-03T12:00:00Z","live":true,"batch":3}','f7014416d6893e1551eff7b8feaa9066c93d652cd608c4545cadf13cadf4309c',NULL);
INSERT INTO "gridcover_journal" VALUES(1,18,'2026-03-04T12.00-1','event.voided','',1772625600,1772625600,1,'{"id":"2026-03-04T12.00-1","type":"event.voided","at":"2026-03-04T12:00:00Z","event":"2026-03-03T12.00-1"}','6ccdc5800bd8593a987145bad8f507bb458d9d98da4222543699b6908d29d95c',NULL);
INSERT INTO "gridcover_journal" VALUES(1,19,'gridcover:notice:b2a732922d022f4c1c4da7a9','notice.issued','acme',1772625600,1772625600,0,'{"id":"gridcover:notice:b2a732922d022f4c1c4da7a9","type":"notice.issued","at":"2026-03-04T12:00:00Z","user":"acme","kind":"breach","clause":"3.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"0","cure_days":"2","cure":"Bring the ratio to 80% or less: lodge GBP 40,000.00 of collateral, or pay GBP 36,000.10.","cause":"the Value at Risk rose","suspends":"no","deadline":"2026-03-06T23:59:59+00:00"}}','cc814de72da12ec96e4b9077ffa2f34e595ebae9ec4e0567eeb77e1dd267a2d9',845);
INSERT INTO "gridcover_journal" VALUES(1,20,'gridcover:clock:60b57575988f0e1012804bb0','clock.ticked','',1772625600,1772625600,0,'{"id":"gridcover:clock:60b57575988f0e1012804bb0","type":"clock.ticked","at":"2026-03-04T12:00:00Z","live":true,"batch":2}','428047c61a6e9730c7134323110f2447283923522c9aad9aec1a2ab3ef7f2e3a',NULL);
INSERT INTO "gridcover_journal" VALUES(1,21,'gridcover:notice:08dc13df1ae46a1d70aec936','notice.issued','acme',1772701200,1772701200,0,'{"id":"gridcover:notice:08dc13df1ae46a1d70aec936","type":"notice.issued","at":"2026-03-05T09:00:00Z","user":"acme","kind":"payment_default","subject":"B","clause":"4.1","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","invoice":"B","amount":"4000.10","due":"2026-03-04","cure":"Pay GBP 4,000.10 on invoice B.","recovery_plan":"4000.10 from cash C"}}','d6d97a56d1398a294b5ff466fb7f2c3b405926632ad4862f7607de41013bf367',845);
INSERT INTO "gridcover_journal" VALUES(1,22,'gridcover:clock:4356a4269a3a5be0a8faf409','clock.ticked','',1772701200,1772701200,0,'{"id":"gridcover:clock:4356a4269a3a5be0a8faf409","type":"clock.ticked","at":"2026-03-05T09:00:00Z","live":true,"batch":1}','e9d7835e8e4139a133b49e72032b2eb845431982969b926889ae5cc2233255ee',NULL);
INSERT INTO "gridcover_journal" VALUES(1,23,'2026-03-05T11.00-1','recovery.ordered','acme',1772708400,1772708400,0,'{"id":"2026-03-05T11.00-1","type":"recovery.ordered","at":"2026-03-05T11:00:00Z","user":"acme"}','60386376f123de87b55db401f8d6e29ba8e4f2896c01a8f03e22719442f2e10e',845);
INSERT INTO "gridcover_journal" VALUES(1,24,'gridcover:decision:cbc8f1c437286aace814a074','decision.recorded','acme',1772708400,1772708400,0,'{"id":"gridcover:decision:cbc8f1c437286aace814a074","type":"decision.recorded","at":"2026-03-05T11:00:00Z","user":"acme","event":"2026-03-05T11.00-1","draws":[{"user":"acme","source":"cash","name":"C","amount":"4000.10"}],"invoices":["B"]}','f9b8059ba11df3bfc7249e48e9c10cc652120406bec64680fca81b88d45d4475',845);
INSERT INTO "gridcover_journal" VALUES(1,25,'gridcover:notice:214e2df5a803be7d2cd1c5c3','notice.issued','acme',1772708400,1772708400,0,'{"id":"gridcover:notice:214e2df5a803be7d2cd1c5c3","type":"notice.issued","at":"2026-03-05T11:00:00Z","user":"acme","kind":"draw","subject":"2026-03-05T11.00-1","clause":"4.2","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":"1","drawn":"4000.10","draws":"4000.10 from cash C"},"copies":["operator"]}','38258139f34236d3aa9894c381f0f1fb5ba2ae3bbb2b9274f2570c398814759f',845);
INSERT INTO "gridcover_journal" VALUES(1,26,'gridcover:clock:c7afcb8ca8540a2c3896dce0','clock.ticked','',1772708400,1772708400,0,'{"id":"gridcover:clock:c7afcb8ca8540a2c3896dce0","type":"clock.ticked","at":"2026-03-05T11:00:00Z","live":true,"batch":3}','25f4c3da7a7c9d0ba1ba9a86cb95a789e096cefecd5419a7507cc53946bc0fa1',NULL);
INSERT INTO "gridcover_journal" VALUES(1,27,'gridcover:notice:b9398bfceb6fd6507ea0332c','notice.issued','acme',1773151200,1773151200,0,'{"id":"gridcover:notice:b9398bfceb6fd6507ea0332c","type":"notice.issued","at":"2026-03-10T14:00:00Z","user":"acme","kind":"cover_default","clause":"3.5","facts":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"80.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"14.16","fees":"100.00","charges_owed":"114.16","late_payments":"1","response_days":"2","suspension_days":"4","cure":"Bring the ratio to 80% or less: lodge GBP 44,000.10 of collateral, or pay GBP 35,200.08.","response_due":"2026-03-12T23:59:59+00:00"},"copies":["authority","operator"]}','326369aeae079aacfad98f60fee43617ed930e5c2304753d7cd7aca48b8098b0',845);
INSERT INTO "gridcover_journal" VALUES(1,28,'gridcover:clock:7293df40a67e7e41be6a5be1','clock.ticked','',1773151200,1773151200,0,'{"id":"gridcover:clock:7293df40a67e7e41be6a5be1","type":"clock.ticked","at":"2026-03-10T14:00:00Z","live":true,"batch":1}','1caab8d15b1d1e27fffdc49758e518500acf4a1939b4194c1c20233b90a9cce5',NULL);
CREATE TABLE gridcover_log (
	book INTEGER NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	retracts BIGINT, 
	body TEXT NOT NULL, 
	hash TEXT NOT NULL, 
	PRIMARY KEY (book, seq)
);
INSERT INTO "gridcover_log" VALUES(1,1,'acme',1772445600,NULL,'{"seq":1,"kind":"transition","user":"acme","machine":"cover","source":"normal","to":"breached","at":1772445600,"recorded_at":1772445600,"cause":"invoice.issued 2026-03-02T10.00-1, invoice.issued 2026-03-02T10.00-2","events":["2026-03-02T10.00-1","2026-03-02T10.00-2"],"clause":"3.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','befd5f24ec7fe44bf8838bfbb681cd8dbe327fc2fe513170563055f50ee2ddac');
INSERT INTO "gridcover_log" VALUES(1,2,'acme',1772463600,NULL,'{"seq":2,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772539200,"cause":"payment.received 2026-03-03T12.00-1","events":["2026-03-03T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','64a0d55af687808421135652939247e00d0112a56da06c4efb7e21d22101dea7');
INSERT INTO "gridcover_log" VALUES(1,3,'acme',1772463600,2,'{"seq":3,"kind":"retraction","user":"acme","machine":"cover","source":"breached","to":"normal","at":1772463600,"recorded_at":1772625600,"cause":"event.voided 2026-03-04T12.00-1","events":["2026-03-04T12.00-1"],"clause":"3.2","figures":{"value_at_risk":"70000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"63.64","ratio_limit":"100.00","unpaid":"74000.10","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"0.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":0},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft","retracts":2}','bae6d4cab2965073b34539ab26329adf125e5faa507895d81b49dcbbc11788a8');
INSERT INTO "gridcover_log" VALUES(1,4,'acme',1772645400,NULL,'{"seq":4,"kind":"transition","user":"acme","machine":"payment","source":"current","to":"payment_default","at":1772645400,"recorded_at":1772701200,"cause":"deadline payment_date B","events":[],"clause":"4.1","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"110000.00","indebtedness_ratio":"109.09","ratio_limit":"100.00","unpaid":"124000.10","overdue":"4000.10","prepayment":"0.00","written_off":"0.00","collateral":"10000.00","shortfall":"40000.00","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','b732a290cd97dd3963aedb174648b37748125fbad704d3c03546f0b422755717');
INSERT INTO "gridcover_log" VALUES(1,5,'acme',1772708400,NULL,'{"seq":5,"kind":"draw","user":"acme","machine":"recovery","source":"cash","to":"drawn","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2(b)","figures":{"amount":"4000.10","instrument":"C"},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','01797b9bef4b29c4a3abab324423f1395c3a2765f6da7e5a1e9f52b1271e45bb');
INSERT INTO "gridcover_log" VALUES(1,6,'acme',1772708400,NULL,'{"seq":6,"kind":"transition","user":"acme","machine":"payment","source":"payment_default","to":"current","at":1772708400,"recorded_at":1772708400,"cause":"recovery.ordered 2026-03-05T11.00-1","events":["2026-03-05T11.00-1"],"clause":"4.2","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','672d1f3bd1d1de444b9a6276b80534dfac34d095a2b48190dab5b5a321ca885b');
INSERT INTO "gridcover_log" VALUES(1,7,'acme',1772841599,NULL,'{"seq":7,"kind":"transition","user":"acme","machine":"cover","source":"breached","to":"cover_default","at":1772841599,"recorded_at":1773151200,"cause":"deadline cure_period","events":[],"clause":"3.3","figures":{"value_at_risk":"120000.00","credit_allowance":"100000.00","credit_limit":"105999.90","indebtedness_ratio":"113.21","ratio_limit":"100.00","unpaid":"120000.00","overdue":"0.00","prepayment":"0.00","written_off":"0.00","collateral":"5999.90","shortfall":"44000.10","payables":"0.00","interest":"0.00","fees":"0.00","charges_owed":"0.00","late_payments":1},"edition":"UNC Modification Proposal 0112, on DCUSA Schedule 1, 2005 draft"}','0ae5987701a196cd0b977174e4fdebfae64c59529d4a6c38b70a935236fb6b64');
CREATE TABLE gridcover_outbox (
	book INTEGER NOT NULL, 
	notice TEXT NOT NULL, 
	recipient TEXT NOT NULL, 
	seq BIGINT NOT NULL, 
	owner TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	next_at BIGINT NOT NULL, 
	channels_done TEXT NOT NULL, 
	error TEXT, 
	delivered_at BIGINT, 
	PRIMARY KEY (book, notice, recipient)
);
CREATE TABLE gridcover_sessions (
	hash TEXT NOT NULL, 
	token TEXT NOT NULL, 
	purpose TEXT NOT NULL, 
	expires_at BIGINT NOT NULL, claims TEXT, 
	PRIMARY KEY (hash)
);
CREATE TABLE gridcover_snapshots (
	book INTEGER NOT NULL, 
	owner TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	state BLOB NOT NULL, 
	PRIMARY KEY (book, owner, at)
);
INSERT INTO "gridcover_snapshots" VALUES(1,'acme',1773151200,X'DE0017A475736572A461636D65AA72656769737465726564C3A5636F766572AD636F7665725F64656661756C74A66C6564676572DC001581A1419CA141C3CE000B495DCE000B49D5A93132303030302E3030A93132303030302E3030C0C20000C29192CE000B49D5019197A141A93132303030302E3030CE000B49D5000001C2908090A30A420AA93132303030302E3030A93132303030302E3030A4302E3030A93132303030302E303002A4302E30300181A14200A4302E30308080A4302E3030A4302E3030A4302E3030C0AA636F6C6C61746572616C81A14384A46E616D65A143A56576656E74B2323032362D30312D30355431322E30302D35A46B696E64A463617368A6616D6F756E74A7353939392E3930A8696E746572657374949195CE000B4964C0A834343030302E3130A531312E3735CD016DA130A13080A466656573A63130302E3030A76E6F746963657382A662726561636888A46B696E64A6627265616368A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623261373332393232643032326634633163346461376139A96973737565645F6174CE69A81EC0AC64656C6976657265645F6174CE69A81EC0A57465726D7381A9637572655F64617973A132A9646561646C696E657381A8646561646C696E65CE69AB6A7FAD636F7665725F64656661756C7488A46B696E64AD636F7665725F64656661756C74A77375626A656374A0A5666163747380A26964D92967726964636F7665723A6E6F746963653A623933393862666365623666643635303765613033333263A96973737565645F6174CE69B023E0AC64656C6976657265645F6174CE69B023E0A57465726D7382AD726573706F6E73655F64617973A132AF73757370656E73696F6E5F64617973A134A9646561646C696E657381AC726573706F6E73655F647565CE69B3537FA5636C6F636BCE69B023E0A9646561646C696E65739393CE69B3537FB0726573706F6E73655F6F766572647565A093CE69CC51F0B26669667465656E5F646179735F76616C7565A093CE6A43EF08AC7061796D656E745F64617465A141A56865617264CE69A96230A7656E746572656481A5636F76657292CE69A55FA0CE69AB6A7FA662696C6C65649194CD5EFAA93132303030302E30309192A141A93132303030302E3030A4302E3030A3726176AB32353030303030302E3030A7726174696E677381A27370A44242422BAC7265636F72645F7374617274CE000B495DAE66697273745F696E766F6963657391CE000B495DA66A756467656495CE69AB6A7F94A93132303030302E3030CD5EFAA4302E3030AA313830303030302E303094A93132303030302E3030CD5EFAA4302E3030AA313830303030302E3030A9353939392E39303030A23830A5726973656EC3A56361757365B67468652056616C7565206174205269736B20726F7365A662726561636886A573696E6365CE69A55FA0A56361757365B67468652056616C7565206174205269736B20726F7365A56461795F30CE000B4961AC64656661756C7465645F6174CE69AB6A7FA472617465A531312E3735A76368617267657392A130A63130302E3030AE6C696D69745F726573746F726564CE0037B9DBA96665655F6974656D739193CE000B4964A834343030302E3130A63130302E30302DECF957');
CREATE TABLE gridcover_tokens (
	hash TEXT NOT NULL, 
	name TEXT NOT NULL, 
	books TEXT NOT NULL, 
	writable SMALLINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revoked_at BIGINT, role TEXT, owner TEXT, expires_at BIGINT, 
	PRIMARY KEY (hash)
);
CREATE UNIQUE INDEX gridcover_journal_id ON gridcover_journal (book, id);
CREATE INDEX gridcover_journal_owner ON gridcover_journal (book, period, owner, at);
CREATE INDEX gridcover_journal_shared ON gridcover_journal (book, seq) WHERE shared = 1;
CREATE INDEX gridcover_journal_notices ON gridcover_journal (book, seq) WHERE type = 'notice.issued';
CREATE INDEX gridcover_log_owner ON gridcover_log (book, owner, at);
CREATE INDEX gridcover_log_retracts ON gridcover_log (book, retracts) WHERE retracts IS NOT NULL;
CREATE INDEX gridcover_accounts_wake ON gridcover_accounts (book, wake_at);
CREATE INDEX gridcover_outbox_state ON gridcover_outbox (book, state, seq);
CREATE UNIQUE INDEX gridcover_tokens_name ON gridcover_tokens (name) WHERE revoked_at IS NULL;
CREATE INDEX gridcover_journal_memos ON gridcover_journal (book, seq) WHERE type = 'memo.recorded';
CREATE INDEX gridcover_accounts_notices_due ON gridcover_accounts (book) WHERE notices_due > 0;
CREATE INDEX gridcover_accounts_amiss ON gridcover_accounts (book, amiss_since) WHERE attention > 0;
COMMIT;
